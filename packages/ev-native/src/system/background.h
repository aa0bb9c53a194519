// Threads for system calls that wait for a device. Node's thread pool will not do: it has four threads for the whole
// process, and both `process.exit()` and the end of a worker wait for them.
#pragma once

#include <poll.h>
#include <pthread.h>

#include <chrono>
#include <csignal>
#include <memory>
#include <utility>

// Runs `work` on a new thread that nobody joins and no signal reaches. Returns 0 or a negated errno.
template <class Work>
int runInBackground(Work work) {
  auto* task = new Work(std::move(work));
  auto run = [](void* data) -> void* {
    (*std::unique_ptr<Work>(static_cast<Work*>(data)))();
    return nullptr;
  };
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pthread_t thread;
  int error = pthread_create(&thread, nullptr, run, task);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (error) {
    delete task;
    return -error;
  }
  pthread_detach(thread);
  return 0;
}

// Measures seconds on the real monotonic clock.
class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// Sleeps for less than a second. Not by nanosleep(), which the linker takes for libev's.
inline void pauseFor(double seconds) {
  const timespec time{0, static_cast<long>(seconds * 1e9)};
  ppoll(nullptr, 0, &time, nullptr);
}
