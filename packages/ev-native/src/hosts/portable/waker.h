#pragma once

#include <node_api.h>
#include <pthread.h>

#include <atomic>
#include <cmath>
#include <memory>
#include <mutex>
#include <vector>

#include "system/unique_fd.h"

// A thread that waits for descriptors and a time on behalf of a JavaScript thread, and then has the runtime call a
// function there. It only waits: libev and the callbacks stay on the JavaScript thread, as do all calls of this class.
class Waker : public std::enable_shared_from_this<Waker> {
 public:
  // Returns 0 or a negated errno.
  int start(napi_env env, napi_value onWake);
  // Ends the thread. No call has an effect afterwards.
  void stop();

  // Puts a descriptor in the set, unwatched. These two return whether the kernel agreed.
  bool add(int fd);
  // Watches it until it is first readable, or with `on` false no longer. `takeReady` then has `id`.
  bool watchOnce(int fd, int id, bool on);
  void remove(int fd);
  bool isOwnSet(int fd) const { return fd == epoll_.get(); }

  // Wakes no later than `deadline`, on the monotonic clock. An earlier one that is still to come stands.
  void wakeBy(double deadline, double now);
  void wakeNow();
  // Until this is called, further wake-ups merge with the last.
  void takeReady(std::vector<int>& ids);
  // Whether the runtime has to stay for the next wake-up.
  void setReferenced(bool on);

 private:
  int startThread();
  void wait();
  void setTimer(double deadline);

  napi_env env_ = nullptr;
  napi_threadsafe_function onWake_ = nullptr;
  UniqueFd epoll_;
  UniqueFd timer_;
  double deadline_ = INFINITY;
  pthread_t thread_{};
  bool running_ = false;

  // Shared with the thread.
  std::atomic<bool> stopping_{false};
  std::atomic<bool> woken_{false};
  std::mutex readyLock_;
  std::vector<int> ready_;
};
