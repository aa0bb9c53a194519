// Preloaded, it makes ptys behave as a serial port's driver may: it keeps parity and data bits, rounds rates to what
// its clock can make, refuses one rate outright, and has output left when it is closed.
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <dlfcn.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

namespace {

constexpr unsigned kClock = 3'000'000;
constexpr unsigned kRefusedRate = 31'250;
constexpr tcflag_t kFraming = CSIZE | PARENB;
tcflag_t framing = CS8;
int draining = -1;

}  // namespace

extern "C" int ioctl(int fd, unsigned long request, void* argument) {
  auto next = reinterpret_cast<int (*)(int, unsigned long, void*)>(dlsym(RTLD_NEXT, "ioctl"));
  auto* line = static_cast<termios2*>(argument);
  if (request == TIOCOUTQ) {
    draining = fd;
    *static_cast<int*>(argument) = 1;
    return 0;
  }
  if (request == TCSETS2 && line->c_ospeed == kRefusedRate) {
    errno = EINVAL;
    return -1;
  }
  if (request == TCSETS2) framing = line->c_cflag & kFraming;
  int result = next(fd, request, argument);
  if (request == TCGETS2 && result == 0) {
    line->c_cflag = (line->c_cflag & ~kFraming) | framing;
    line->c_ospeed = line->c_ospeed > kClock ? kClock : kClock / (kClock / line->c_ospeed);
  }
  return result;
}

extern "C" int close(int fd) {
  if (fd == draining && gettid() == getpid()) std::fputs("the main thread waited for the output\n", stderr);
  return reinterpret_cast<int (*)(int)>(dlsym(RTLD_NEXT, "close"))(fd);
}
