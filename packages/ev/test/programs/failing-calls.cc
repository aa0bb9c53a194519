// Preloaded into a process, makes a call fail while the environment variable FAIL is "NAME ERRNO [nested]".
// With `nested`, epoll_ctl fails only where it would put one epoll set into another.
#include <dlfcn.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/select.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

bool isEpoll(int fd) {
  char path[64];
  char target[64] = {};
  snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
  return readlink(path, target, sizeof target - 1) > 0 && strstr(target, "eventpoll");
}

bool fails(const char* name) {
  const char* order = gettid() == getpid() ? getenv("FAIL") : nullptr;
  size_t length = strlen(name);
  if (!order || strncmp(order, name, length) != 0 || order[length] != ' ') return false;
  errno = atoi(order + length);
  return true;
}

template <class Function>
Function* real(Function*, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

#define FAILING(name, ...) (fails(#name) ? -1 : real(name, #name)(__VA_ARGS__))

extern "C" {

// As in the kernel, only a new entry can be refused.
int epoll_ctl(int set, int operation, int fd, epoll_event* event) noexcept {
  auto* control = real(epoll_ctl, "epoll_ctl");
  int result = control(set, operation, fd, event);
  if (result < 0 || operation != EPOLL_CTL_ADD || !fails("epoll_ctl")) return result;
  if (strstr(getenv("FAIL"), "nested") && !isEpoll(fd)) return 0;
  control(set, EPOLL_CTL_DEL, fd, nullptr);
  return fails("epoll_ctl") ? -1 : 0;
}

int epoll_create1(int flags) noexcept { return FAILING(epoll_create1, flags); }
int eventfd(unsigned count, int flags) noexcept { return FAILING(eventfd, count, flags); }
int timerfd_create(int clock, int flags) noexcept { return FAILING(timerfd_create, clock, flags); }
int poll(pollfd* fds, nfds_t count, int timeout) { return FAILING(poll, fds, count, timeout); }

int epoll_wait(int set, epoll_event* events, int capacity, int timeout) {
  return FAILING(epoll_wait, set, events, capacity, timeout);
}

int select(int count, fd_set* reads, fd_set* writes, fd_set* others, timeval* timeout) {
  return FAILING(select, count, reads, writes, others, timeout);
}

int timerfd_settime(int fd, int flags, const itimerspec* setting, itimerspec* old) noexcept {
  return FAILING(timerfd_settime, fd, flags, setting, old);
}

}  // extern "C"
