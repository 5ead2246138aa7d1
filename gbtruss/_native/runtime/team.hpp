// The threads of one call. Nothing outlives the call, so fork() and concurrent callers are safe,
// and there is no OpenMP runtime to clash with the one inside GraphBLAS.
//
// A parallel region ends when its tasks are done, not when every thread has arrived: a thread
// that the system has not scheduled is not waited for.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <tuple>
#include <vector>

#include "runtime/buffer.hpp"

namespace gbtruss {

class Team {
 public:
  // Runs on the calling thread about 20 times a second with the fraction of the job that is done.
  // It cancels the job by throwing.
  using Watcher = std::function<void(double)>;

  struct Trace {
    // The seconds since the step before, the tasks and the workers.
    std::vector<std::tuple<double, size_t, unsigned>> steps;
    std::vector<float> task_seconds;
  };

  explicit Team(unsigned threads, Watcher watcher = {});
  ~Team();

  // From now on the caller plays every worker in turn, and times each task. That shows how a job
  // would divide among more cores than the machine has.
  void trace(Trace& trace);
  // Adds a last step, of no tasks, for the serial time since the one before.
  void end_trace() { trace_->steps.push_back({lap(), 0, 1}); }

  unsigned size() const { return size_; }

  // Calls body(task, worker) for each task in [0, tasks), and rethrows the first exception.
  // Worker w starts on the w-th share of the tasks and then takes from the others' shares.
  // With `parallel` false, or a single task, all run on the caller as worker 0.
  template <class Body>
  void run(size_t tasks, Body&& body, bool parallel = true) {
    run_on(parallel ? size_ : 1, tasks, body);
  }

  // The same on at most this many workers, for a step that is too small to repay waking them all.
  template <class Body>
  void run_on(size_t workers, size_t tasks, Body&& body) {
    using Stored = const std::remove_reference_t<Body>;
    const auto call = [](const void* stored, size_t task, unsigned worker) {
      (*static_cast<Stored*>(stored))(task, worker);
    };
    run_tasks(std::min<size_t>(workers, size_), tasks, {call, &body});
  }

  // Calls body(begin, end, worker) on consecutive ranges of [0, count), `grain` long but the last.
  template <class Body>
  void for_ranges(size_t count, size_t grain, Body&& body) {
    run((count + grain - 1) / grain, [&](size_t task, unsigned worker) {
      body(task * grain, std::min(count, (task + 1) * grain), worker);
    });
  }

  // Calls body(i) for each i in [0, count), where one call is cheap.
  template <class Body>
  void for_each(size_t count, Body&& body) {
    for_ranges(count, kGrain, [&](size_t begin, size_t end, unsigned) {
      for (size_t i = begin; i < end; ++i) body(i);
    });
  }

  // Gives the watcher its turn if it is due. Only for worker 0, in a long task or a serial loop.
  void poll();
  void set_progress(double fraction) { progress_ = fraction; }

  static constexpr size_t kGrain = 1 << 14;

 private:
  using Clock = std::chrono::steady_clock;
  // A body without its type, so that each is compiled once, for one thread and for many.
  struct Task {
    void (*call)(const void* body, size_t task, unsigned worker);
    const void* body;
    void operator()(size_t task, unsigned worker) const { call(body, task, worker); }
  };
  struct alignas(64) Share {
    std::atomic<size_t> next{0};
    size_t end = 0;
  };
  // Each worker sleeps apart, so that a step wakes only those that it can use.
  struct alignas(64) Bed {
    std::atomic<bool> occupied{false};
    std::mutex mutex;
    std::condition_variable alarm;
  };

  void run_tasks(size_t workers, size_t tasks, Task task);
  void run_region(unsigned workers, size_t tasks, const Task& task);
  void run_traced(unsigned workers, size_t tasks, const Task& task);
  double lap();
  void serve(unsigned worker);
  void drain(unsigned worker, unsigned workers);
  unsigned next_open_share(unsigned from, unsigned workers) const;
  template <class Ready>
  void wait_until(unsigned worker, Ready ready);
  void wake(unsigned worker);
  void wake_children(unsigned worker, unsigned workers);

  const unsigned size_;
  const Watcher watcher_;
  Clock::time_point next_poll_, step_end_;
  double progress_ = 0;
  Trace* trace_ = nullptr;
  std::vector<Share> shares_;
  std::vector<std::atomic<u64>> open_shares_;  // a bit for each share that may have tasks left
  std::vector<Bed> beds_;
  std::vector<std::thread> threads_;
  const Task* task_ = nullptr;
  std::exception_ptr failure_;
  u64 regions_ = 0;
  // The open region's number above the low 32 bits, and its workers in them. 0 between regions.
  alignas(64) std::atomic<u64> region_{0};
  std::atomic<bool> failed_{false}, closing_{false};
  alignas(64) std::atomic<unsigned> inside_{0};
};

// A plain integer that several threads use in one step. This stands in for C++20's atomic_ref.
template <class T>
std::atomic<T>& shared(T& value) {
  static_assert(std::atomic<T>::is_always_lock_free && sizeof(std::atomic<T>) == sizeof(T));
  return reinterpret_cast<std::atomic<T>&>(value);
}

// One T for each worker, each on cache lines of its own.
template <class T>
class PerWorker {
 public:
  explicit PerWorker(const Team& team) : slots_(team.size()) {}
  T& operator[](unsigned worker) { return slots_[worker].value; }
  T sum() const {
    T total{};
    for (const Slot& slot : slots_) total += slot.value;
    return total;
  }

 private:
  struct alignas(64) Slot {
    T value{};
  };
  std::vector<Slot> slots_;
};

}  // namespace gbtruss
