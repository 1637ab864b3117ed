// Threads, progress and interruption for one call into the core.
//
// Workers start on demand and take a loop's tasks from a shared counter. The
// calling thread works too, and is the only one to call the monitor, and so R.
// When any thread throws, a flag makes the others throw at their next
// checkpoint. The design follows the forests of grf.
#ifndef MSWDRO_RUNTIME_RUNTIME_H_
#define MSWDRO_RUNTIME_RUNTIME_H_

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace mswdro {

struct Progress {
  std::string stage;
  std::ptrdiff_t done;
  std::ptrdiff_t total;  // zero where it is not known
};

class Runtime {
 public:
  // Runs on the constructing thread only, a few times a second, and interrupts
  // the work by throwing.
  using Monitor = std::function<void(const Progress&)>;
  using Task = std::function<void(std::ptrdiff_t)>;

  // Each worker thread calls `prepare` when it starts.
  explicit Runtime(int threads = 1, Monitor monitor = {},
                   void (*prepare)() = nullptr);
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

  // Runs task(0), ..., task(count - 1), and rethrows the first exception. Each
  // task writes to its own slot, so that the thread count changes no result.
  // Inside a task, a further call is a plain loop.
  void parallel_for(std::ptrdiff_t count, const Task& task);

  // As parallel_for(), but a plain loop where the tasks work on matrices too
  // small to pay for waking a thread.
  void parallel_for_size(std::ptrdiff_t size, std::ptrdiff_t count,
                         const Task& task);

  // Long loops call this, on any thread. It throws once the work must stop.
  void checkpoint();

  // The innermost one that this thread works for, or null.
  static Runtime* current();

  // Names the stage that advance() counts. Ignored inside a task.
  void begin(const std::string& stage, std::ptrdiff_t total = 0);
  void advance() { ++done_; }

 private:
  void serve();
  void drain();
  void fail();

  Runtime* const outer_;
  const int threads_;
  const Monitor monitor_;
  void (*const prepare_)();
  const std::thread::id owner_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point last_report_;
  std::string stage_;
  std::ptrdiff_t total_ = 0;
  std::atomic<std::ptrdiff_t> done_{0};

  std::vector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::condition_variable idle_;
  const Task* task_ = nullptr;
  std::ptrdiff_t count_ = 0;
  std::atomic<std::ptrdiff_t> next_{0};
  std::atomic<std::size_t> round_{0};
  std::atomic<int> working_{0};
  bool closing_ = false;
  bool inside_task_ = false;
  std::atomic<bool> stopped_{false};
  std::exception_ptr error_;
};

}  // namespace mswdro

#endif  // MSWDRO_RUNTIME_RUNTIME_H_
