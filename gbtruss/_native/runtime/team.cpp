#include "runtime/team.hpp"

#include <system_error>

#include "runtime/affinity.hpp"

namespace gbtruss {
namespace {

constexpr std::chrono::milliseconds kPollInterval{50};
// Longer than the gap between two peeling rounds, and far shorter than a time slice.
constexpr std::chrono::microseconds kSpinTime{100};

}  // namespace

Team::Team(unsigned threads, Watcher watcher)
    : size_(std::max(threads, 1u)),
      watcher_(std::move(watcher)),
      next_poll_(Clock::now() + kPollInterval),
      shares_(size_) {}

Team::~Team() {
  closing_ = true;
  wake_sleepers();
  for (std::thread& thread : threads_) thread.join();
}

void Team::poll() {
  if (!watcher_ || Clock::now() < next_poll_) return;
  watcher_(progress_);
  next_poll_ = Clock::now() + kPollInterval;
}

template <class Ready>
void Team::wait_until(bool idle, Ready ready) {
  if (ready()) return;
  for (const auto deadline = Clock::now() + kSpinTime; Clock::now() < deadline;) {
    if (ready()) return;
    // If an idle worker must share its core, this is the harmless moment to lose it.
    if (idle) std::this_thread::yield();
  }
  std::unique_lock lock(mutex_);
  ++sleepers_;
  changed_.wait(lock, ready);
  --sleepers_;
}

void Team::wake_sleepers() {
  if (sleepers_ == 0) return;
  mutex_.lock();  // a sleeper that has tested its condition holds this until it waits
  mutex_.unlock();
  changed_.notify_all();
}

void Team::run_tasks(size_t tasks, Task task, bool parallel) {
  if (parallel && tasks > 1 && size_ > 1) return run_region(tasks, task);
  for (size_t i = 0; i < tasks; ++i) {
    task(i, 0);
    poll();
  }
}

void Team::run_region(size_t tasks, const Task& task) {
  for (unsigned worker = 0; worker < size_; ++worker) {
    shares_[worker].next.store(tasks * worker / size_, std::memory_order_relaxed);
    shares_[worker].end = tasks * (worker + 1) / size_;
  }
  task_ = &task;
  try {
    while (threads_.size() + 1 < std::min<size_t>(size_, tasks)) {
      threads_.emplace_back(&Team::serve, this, static_cast<unsigned>(threads_.size() + 1));
    }
  } catch (const std::system_error&) {
    // The system allows no more threads. Those that run take over the other shares.
  }
  ++phase_;
  wake_sleepers();
  drain(0);
  ++phase_;
  wait_until(false, [&] { return inside_ == 0; });
  if (failed_.load(std::memory_order_relaxed)) {
    failed_ = false;
    std::rethrow_exception(failure_);
  }
}

void Team::serve(unsigned worker) {
  unpin_thread();
  for (u64 served = 0;;) {
    u64 phase = 0;
    wait_until(true, [&] {
      phase = phase_;
      return (phase % 2 == 1 && phase != served) || closing_;
    });
    if (closing_) return;
    served = phase;
    ++inside_;
    if (phase_ == phase) drain(worker);
    if (--inside_ == 0) wake_sleepers();
  }
}

void Team::drain(unsigned worker) {
  try {
    for (unsigned step = 0; step < size_; ++step) {
      Share& share = shares_[(worker + step) % size_];
      while (share.next.load(std::memory_order_relaxed) < share.end && !failed_) {
        const size_t task = share.next.fetch_add(1, std::memory_order_relaxed);
        if (task >= share.end) break;
        (*task_)(task, worker);
        if (worker == 0) poll();
      }
    }
  } catch (...) {
    if (!failed_.exchange(true)) failure_ = std::current_exception();
  }
}

}  // namespace gbtruss
