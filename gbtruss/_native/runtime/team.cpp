#include "runtime/team.hpp"

#include <system_error>

#include "runtime/affinity.hpp"
#include "runtime/bits.hpp"

namespace gbtruss {
namespace {

constexpr std::chrono::milliseconds kPollInterval{50};
// Longer than the gap between two peeling rounds, and far shorter than a time slice.
constexpr std::chrono::microseconds kSpinTime{100};
// Most waits end within this, and a call to the system would only lengthen them.
constexpr std::chrono::microseconds kShortWait{5};
// Each worker that joins a step wakes this many more, so that nobody has to wake them all.
constexpr unsigned kChildren = 4;

}  // namespace

Team::Team(unsigned threads, Watcher watcher)
    : size_(std::max(threads, 1u)),
      watcher_(std::move(watcher)),
      next_poll_(Clock::now() + kPollInterval),
      shares_(size_),
      open_shares_((size_ + 63) / 64),
      beds_(size_) {}

Team::~Team() {
  closing_ = true;
  for (unsigned worker = 1; worker <= threads_.size(); ++worker) wake(worker);
  for (std::thread& thread : threads_) thread.join();
}

void Team::trace(Trace& trace) {
  trace_ = &trace;
  step_end_ = Clock::now();
}

void Team::poll() {
  if (!watcher_ || Clock::now() < next_poll_) return;
  watcher_(progress_);
  next_poll_ = Clock::now() + kPollInterval;
}

template <class Ready>
void Team::wait_until(unsigned worker, Ready ready) {
  if (ready()) return;
  for (auto start = Clock::now(), now = start; now - start < kSpinTime; now = Clock::now()) {
    if (ready()) return;
    // If an idle worker must share its core, this is the harmless moment to lose it.
    if (worker > 0 && now - start > kShortWait) std::this_thread::yield();
  }
  Bed& bed = beds_[worker];
  std::unique_lock lock(bed.mutex);
  bed.occupied = true;
  bed.alarm.wait(lock, ready);
  bed.occupied = false;
}

void Team::wake(unsigned worker) {
  Bed& bed = beds_[worker];
  if (!bed.occupied) return;
  bed.mutex.lock();  // a sleeper that has tested its condition holds this until it waits
  bed.mutex.unlock();
  bed.alarm.notify_one();
}

void Team::wake_children(unsigned worker, unsigned workers) {
  const unsigned first = kChildren * worker + 1;
  for (unsigned child = first; child < std::min(workers, first + kChildren); ++child) wake(child);
}

void Team::run_tasks(size_t workers, size_t tasks, Task task) {
  if (const auto used = static_cast<unsigned>(std::min(workers, tasks)); used > 1) {
    return trace_ ? run_traced(used, tasks, task) : run_region(used, tasks, task);
  }
  for (size_t i = 0; i < tasks; ++i) {
    task(i, 0);
    poll();
  }
}

void Team::run_region(unsigned workers, size_t tasks, const Task& task) {
  for (unsigned worker = 0; worker < workers; ++worker) {
    shares_[worker].next.store(tasks * worker / workers, std::memory_order_relaxed);
    shares_[worker].end = tasks * (worker + 1) / workers;
  }
  for (unsigned first = 0; first < workers; first += 64) {
    open_shares_[first / 64].store(lowest_bits(workers - first), std::memory_order_relaxed);
  }
  task_ = &task;
  try {
    while (threads_.size() + 1 < workers) {
      threads_.emplace_back(&Team::serve, this, static_cast<unsigned>(threads_.size() + 1));
    }
  } catch (const std::system_error&) {
    // The system allows no more threads. Those that run take over the other shares.
  }
  region_ = ++regions_ << 32 | workers;
  drain(0, workers);
  region_ = 0;
  wait_until(0, [&] { return inside_ == 0; });
  if (failed_.load(std::memory_order_relaxed)) {
    failed_ = false;
    std::rethrow_exception(failure_);
  }
}

double Team::lap() {
  const Clock::time_point start = std::exchange(step_end_, Clock::now());
  return std::chrono::duration<double>(step_end_ - start).count();
}

void Team::run_traced(unsigned workers, size_t tasks, const Task& task) {
  trace_->steps.push_back({lap(), tasks, workers});
  std::vector<float>& seconds = trace_->task_seconds;
  const size_t first = seconds.size();
  seconds.resize(first + tasks);
  lap();
  for (size_t i = 0; i < tasks; ++i) {
    task(i, static_cast<unsigned>(i * workers / tasks));
    seconds[first + i] = static_cast<float>(lap());
  }
  poll();
  lap();
}

void Team::serve(unsigned worker) {
  unpin_thread();
  for (u64 served = 0;;) {
    u64 region = 0;
    wait_until(worker, [&] {
      region = region_;
      return (worker < static_cast<u32>(region) && region != served) || closing_;
    });
    if (closing_) return;
    served = region;
    ++inside_;
    if (region_ == region) drain(worker, static_cast<u32>(region));
    if (--inside_ == 0) wake(0);
  }
}

void Team::drain(unsigned worker, unsigned workers) {
  wake_children(worker, workers);
  try {
    for (unsigned at = worker; at < workers && !failed_; at = next_open_share(at, workers)) {
      Share& share = shares_[at];
      while (!failed_) {
        const size_t task = share.next.fetch_add(1, std::memory_order_relaxed);
        if (task >= share.end) break;
        if (task + 1 == share.end) {
          open_shares_[at / 64].fetch_and(~bit_of(at), std::memory_order_relaxed);
        }
        (*task_)(task, worker);
        if (worker == 0) poll();
      }
    }
  } catch (...) {
    if (!failed_.exchange(true)) failure_ = std::current_exception();
  }
}

// The first after `from` that has tasks left, going round, or `workers` if there is none.
unsigned Team::next_open_share(unsigned from, unsigned workers) const {
  const unsigned words = (workers + 63) / 64;
  for (unsigned step = 0; step <= words; ++step) {
    const unsigned word = (from / 64 + step) % words;
    u64 open = open_shares_[word].load(std::memory_order_relaxed);
    if (step == 0) open &= ~lowest_bits(from % 64 + 1);
    for (; open; open &= open - 1) {
      const unsigned at = 64 * word + lowest_one(open);
      if (shares_[at].next.load(std::memory_order_relaxed) < shares_[at].end) return at;
    }
  }
  return workers;
}

}  // namespace gbtruss
