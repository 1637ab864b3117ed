#include "runtime/runtime.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace mswdro {
namespace {

using Clock = std::chrono::steady_clock;

// A shorter one answers an interrupt sooner, and spends more time in R.
constexpr std::chrono::milliseconds kReportInterval(100);
// On smaller matrices, waking a thread costs more than its task saves.
constexpr std::ptrdiff_t kThreadedSize = 32;

thread_local Runtime* current_runtime = nullptr;

// Waking a sleeping thread takes as long as a small task, so a thread first
// waits awake for a moment.
template <typename Condition>
void wait_briefly(Condition ready) {
  const Clock::time_point end = Clock::now() + std::chrono::microseconds(500);
  while (!ready() && Clock::now() < end) {
    std::this_thread::yield();
  }
}

}  // namespace

Runtime::Runtime(int threads, Monitor monitor, void (*prepare)())
    : outer_(std::exchange(current_runtime, this)),
      threads_(threads),
      monitor_(std::move(monitor)),
      prepare_(prepare),
      last_report_(Clock::now()) {}

Runtime* Runtime::current() { return current_runtime; }

Runtime::~Runtime() {
  current_runtime = outer_;
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    closing_ = true;
    ++round_;
  }
  wake_.notify_all();
  for (std::thread& worker : workers_) {
    worker.join();
  }
}

void Runtime::checkpoint() {
  if (stopped_) {
    throw std::runtime_error("stopped");
  }
  if (monitor_ && std::this_thread::get_id() == owner_ &&
      Clock::now() - last_report_ >= kReportInterval) {
    monitor_({stage_, done_, total_});
    last_report_ = Clock::now();
  }
}

void Runtime::begin(const std::string& stage, std::ptrdiff_t total) {
  if (!inside_task_) {
    stage_ = stage;
    total_ = total;
    done_ = 0;
  }
}

void Runtime::parallel_for_size(std::ptrdiff_t size, std::ptrdiff_t count,
                                const Task& task) {
  if (size >= kThreadedSize) {
    parallel_for(count, task);
    return;
  }
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    task(i);
  }
}

void Runtime::parallel_for(std::ptrdiff_t count, const Task& task) {
  if (inside_task_ || count <= 1) {
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      checkpoint();
      task(i);
    }
    return;
  }
  std::unique_lock<std::mutex> lock(mutex_);
  while (static_cast<std::ptrdiff_t>(workers_.size()) + 1 <
         std::min<std::ptrdiff_t>(threads_, count)) {
    workers_.emplace_back([this] { serve(); });
  }
  task_ = &task;
  count_ = count;
  next_ = 0;
  inside_task_ = true;
  ++round_;
  lock.unlock();
  wake_.notify_all();

  drain();
  const auto finished = [this] { return working_ == 0; };
  wait_briefly(finished);
  lock.lock();
  while (!idle_.wait_for(lock, kReportInterval, finished)) {
    lock.unlock();
    try {
      checkpoint();
    } catch (...) {
      fail();
    }
    lock.lock();
  }
  task_ = nullptr;
  inside_task_ = false;
  stopped_ = false;
  if (error_) {
    std::rethrow_exception(std::exchange(error_, nullptr));
  }
}

void Runtime::serve() {
  current_runtime = this;
  if (prepare_ != nullptr) {
    prepare_();
  }
  std::size_t seen = 0;
  const auto called = [this, &seen] { return round_ != seen; };
  while (true) {
    wait_briefly(called);
    std::unique_lock<std::mutex> lock(mutex_);
    wake_.wait(lock, called);
    seen = round_;
    if (closing_) {
      return;
    }
    if (task_ != nullptr) {
      ++working_;
      lock.unlock();
      drain();
      lock.lock();
      --working_;
      idle_.notify_one();
    }
  }
}

void Runtime::drain() {
  try {
    for (std::ptrdiff_t i = next_++; i < count_; i = next_++) {
      checkpoint();
      (*task_)(i);
    }
  } catch (...) {
    fail();
  }
}

void Runtime::fail() {
  const std::lock_guard<std::mutex> lock(mutex_);
  if (!error_) {
    error_ = std::current_exception();
  }
  stopped_ = true;
}

}  // namespace mswdro
