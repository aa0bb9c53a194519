// Preloaded, it complains when a descriptor that is not open is closed, by the C library or by libuv's own call.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/syscall.h>

#include <climits>
#include <cstdarg>
#include <cstdio>

// INT_MAX is the number that the addon gives libev where it has no real one.
static void check(int fd) {
  if (fd >= 0 && fd < INT_MAX && fcntl(fd, F_GETFD) < 0) std::fprintf(stderr, "closed %d twice\n", fd);
}

extern "C" int close(int fd) {
  check(fd);
  return reinterpret_cast<int (*)(int)>(dlsym(RTLD_NEXT, "close"))(fd);
}

extern "C" long syscall(long number, ...) {
  static auto next = reinterpret_cast<long (*)(long, ...)>(dlsym(RTLD_NEXT, "syscall"));
  long args[6];
  va_list list;
  va_start(list, number);
  for (long& arg : args) arg = va_arg(list, long);
  va_end(list);
  if (number == SYS_close) check(static_cast<int>(args[0]));
  return next(number, args[0], args[1], args[2], args[3], args[4], args[5]);
}
