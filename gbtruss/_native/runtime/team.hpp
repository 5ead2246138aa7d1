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
#include <vector>

#include "runtime/buffer.hpp"

namespace gbtruss {

class Team {
 public:
  // Runs on the calling thread about 20 times a second with the fraction of the job that is done.
  // It cancels the job by throwing.
  using Watcher = std::function<void(double)>;

  explicit Team(unsigned threads, Watcher watcher = {});
  ~Team();

  unsigned size() const { return size_; }

  // Calls body(task, worker) for each task in [0, tasks), and rethrows the first exception.
  // Worker w starts on the w-th share of the tasks and then takes from the others' shares.
  // With `parallel` false, or a single task, all run on the caller as worker 0.
  template <class Body>
  void run(size_t tasks, Body&& body, bool parallel = true) {
    using Stored = const std::remove_reference_t<Body>;
    const auto call = [](const void* stored, size_t task, unsigned worker) {
      (*static_cast<Stored*>(stored))(task, worker);
    };
    run_tasks(tasks, {call, &body}, parallel);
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

  void run_tasks(size_t tasks, Task task, bool parallel);
  void run_region(size_t tasks, const Task& task);
  void serve(unsigned worker);
  void drain(unsigned worker);
  template <class Ready>
  void wait_until(bool idle, Ready ready);
  void wake_sleepers();

  const unsigned size_;
  const Watcher watcher_;
  Clock::time_point next_poll_;
  double progress_ = 0;
  std::vector<Share> shares_;
  std::vector<std::thread> threads_;
  const Task* task_ = nullptr;
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable changed_;
  alignas(64) std::atomic<u64> phase_{0};  // odd while a region is open
  std::atomic<bool> failed_{false}, closing_{false};
  std::atomic<unsigned> sleepers_{0};
  alignas(64) std::atomic<unsigned> inside_{0};
};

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
