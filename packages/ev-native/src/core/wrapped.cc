// Every call that the linker's --wrap takes from libev (see binding.gyp). Each goes to the loop that is
// current in this thread: libev is only ever entered inside a Loop::Scope.
#include "core/wrapped.h"

#include <sys/time.h>

#include <cstdio>

#include "core/loop.h"

static double secondsOn(clockid_t clock) {
  timespec time;
  __real_clock_gettime(clock, &time);
  return time.tv_sec + time.tv_nsec * 1e-9;
}

double realMonotonic() { return secondsOn(CLOCK_MONOTONIC); }
double realWall() { return secondsOn(CLOCK_REALTIME); }

// The linker makes the references to these only after link-time optimisation, which must not drop them.
#define WRAPPER __attribute__((used))

extern "C" {

// An archive built as PIE addresses `stderr` directly, which a shared object may do only for its own variables.
extern FILE* __real_stderr;
WRAPPER FILE* __wrap_stderr;
__attribute__((constructor)) static void copyStderr() { __wrap_stderr = __real_stderr; }

WRAPPER int __wrap_clock_gettime(clockid_t id, timespec* time) {
  Clock& clock = Loop::current().clock();
  *time = id == CLOCK_MONOTONIC ? clock.monotonicForLibev() : clock.wallForLibev();
  return 0;
}

WRAPPER int __wrap_gettimeofday(timeval* time, void*) {
  timespec wall = Loop::current().clock().wallForLibev();
  *time = {wall.tv_sec, wall.tv_nsec / 1000};
  return 0;
}

WRAPPER int __wrap_nanosleep(const timespec* time, timespec*) {
  Loop::current().backend().collect(time->tv_sec + time->tv_nsec * 1e-9);
  return 0;
}

WRAPPER int __wrap_epoll_create1(int) { return Loop::current().backend().epollCreate(); }

WRAPPER int __wrap_epoll_ctl(int, int operation, int fd, epoll_event* event) {
  return Loop::current().backend().epollControl(operation, fd, event);
}

WRAPPER int __wrap_epoll_wait(int, epoll_event* events, int capacity, int milliseconds) {
  return Loop::current().backend().epollWait(events, capacity, milliseconds * 1e-3);
}

WRAPPER int __wrap_poll(pollfd* fds, nfds_t count, int milliseconds) {
  return Loop::current().backend().poll(fds, count, milliseconds * 1e-3);
}

WRAPPER int __wrap_select(int count, fd_set* reads, fd_set* writes, fd_set*, timeval* time) {
  return Loop::current().backend().select(count, reads, writes, time->tv_sec + time->tv_usec * 1e-6);
}

}  // extern "C"
