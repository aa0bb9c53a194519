#include "hosts/portable/waker.h"

#include <sys/epoll.h>
#include <sys/timerfd.h>

#include <cerrno>
#include <utility>

#include "core/clock.h"
#include "core/wrapped.h"
#include "hosts/portable/blocked_signals.h"

namespace {

// The id of an event that is about no loop.
constexpr int kNoLoop = -1;
constexpr int kEventsPerWait = 64;

bool control(int epoll, int operation, int fd, uint32_t events, int id) {
  epoll_event event{events, {}};
  event.data.fd = id;
  return __real_epoll_ctl(epoll, operation, fd, &event) == 0;
}

}  // namespace

int Waker::start(napi_env env, napi_value onWake) {
  if (epoll_) return -EALREADY;
  env_ = env;
  epoll_.reset(__real_epoll_create1(EPOLL_CLOEXEC));
  if (epoll_) timer_.reset(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC));
  if (!timer_ || !control(epoll_.get(), EPOLL_CTL_ADD, timer_.get(), EPOLLIN | EPOLLET, kNoLoop)) return -errno;

  // A runtime that ends a thread may finalize the function before or after it runs our cleanup hook.
  using Share = std::shared_ptr<Waker>;
  auto finalize = [](napi_env, void* data, void*) {
    std::unique_ptr<Share> share(static_cast<Share*>(data));
    (*share)->stop();
  };
  napi_value name;
  napi_create_string_utf8(env, "EvWaker", NAPI_AUTO_LENGTH, &name);
  auto* share = new Share(shared_from_this());
  if (napi_create_threadsafe_function(env, onWake, nullptr, name, 0, 1, share, finalize, nullptr, nullptr, &onWake_)) {
    delete share;
    return -EINVAL;
  }
  setReferenced(false);
  return startThread();
}

int Waker::startThread() {
  // The thread inherits the mask, and so leaves every signal to the others.
  BlockedSignals blocked;
  auto run = [](void* self) -> void* {
    static_cast<Waker*>(self)->wait();
    return nullptr;
  };
  int error = pthread_create(&thread_, nullptr, run, this);
  running_ = error == 0;
  return -error;
}

void Waker::stop() {
  if (std::exchange(running_, false)) {
    stopping_ = true;
    setTimer(realMonotonic());
    pthread_join(thread_, nullptr);
  }
  onWake_ = nullptr;
  timer_.reset();
  epoll_.reset();
}

void Waker::wait() {
  epoll_event events[kEventsPerWait];
  for (;;) {
    int count = __real_epoll_wait(epoll_.get(), events, kEventsPerWait, -1);
    if (stopping_ || (count < 0 && errno != EINTR)) return;
    {
      std::lock_guard guard(readyLock_);
      for (int i = 0; i < count; ++i) {
        int id = events[i].data.fd;
        if (id != kNoLoop) ready_.push_back(id);
      }
    }
    wakeNow();
  }
}

bool Waker::add(int fd) { return control(epoll_.get(), EPOLL_CTL_ADD, fd, EPOLLONESHOT, kNoLoop); }

bool Waker::watchOnce(int fd, int id, bool on) {
  return control(epoll_.get(), EPOLL_CTL_MOD, fd, EPOLLONESHOT | (on ? uint32_t{EPOLLIN} : 0), id);
}

void Waker::remove(int fd) { control(epoll_.get(), EPOLL_CTL_DEL, fd, 0, kNoLoop); }

void Waker::wakeBy(double deadline, double now) {
  if (deadline_ <= now || deadline < deadline_) setTimer(deadline);
}

void Waker::setTimer(double deadline) {
  deadline_ = deadline;
  // The microsecond makes up for rounding: `realMonotonic` must have reached the deadline when the timer expires.
  itimerspec setting{{}, toTimespec(deadline + 1e-6)};
  timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME, &setting, nullptr);
}

void Waker::wakeNow() {
  if (onWake_ && !woken_.exchange(true)) napi_call_threadsafe_function(onWake_, nullptr, napi_tsfn_nonblocking);
}

void Waker::takeReady(std::vector<int>& ids) {
  woken_ = false;
  ids.clear();
  std::lock_guard guard(readyLock_);
  ids.swap(ready_);
}

void Waker::setReferenced(bool on) {
  if (onWake_) (on ? napi_ref_threadsafe_function : napi_unref_threadsafe_function)(env_, onWake_);
}
