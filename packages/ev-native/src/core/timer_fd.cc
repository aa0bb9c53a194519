#include "core/timer_fd.h"

#include <sys/timerfd.h>

#include <cerrno>

int TimerFd::open() {
  if (timerfd_ || loop_.clock().simulated()) return 0;
  timerfd_.reset(timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC));
  if (!timerfd_) return -errno;
  io_.emplace(loop_.raw());
  io_->bind<&TimerFd::onExpiry>(this, EV_MINPRI);
  io_->watch(timerfd_.get(), EV_READ);
  return 0;
}

void TimerFd::close() {
  io_.reset();
  timerfd_.reset();
}

void TimerFd::arm() {
  constexpr double kNever = 1e12;
  double time = loop_.clock().frozen() ? INFINITY : next() + loop_.clock().offset();
  if (time == armedFor_) return;
  armedFor_ = time;
  // Setting a timerfd also clears it, so it is never read. libev wants the deadline strictly past.
  itimerspec setting{};
  if (time < kNever) setting.it_value = toTimespec(std::max(time, 0.) + 1e-7);
  // One that cannot be cleared would make the loop spin. The poll's own timeout still wakes it.
  if (timerfd_settime(timerfd_.get(), TFD_TIMER_ABSTIME, &setting, nullptr) < 0) close();
}
