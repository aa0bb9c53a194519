// Preloaded, it makes ptys do what some serial drivers do, and none of those in test/drivers: it reports the nearest
// rate that its clock can make, and refuses one rate outright.
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <dlfcn.h>

#include <cerrno>

namespace {

constexpr unsigned kClock = 3'000'000;
constexpr unsigned kRefusedRate = 31'250;

}  // namespace

extern "C" int ioctl(int fd, unsigned long request, void* argument) {
  auto next = reinterpret_cast<int (*)(int, unsigned long, void*)>(dlsym(RTLD_NEXT, "ioctl"));
  auto* line = static_cast<termios2*>(argument);
  if (request == TCSETS2 && line->c_ospeed == kRefusedRate) {
    errno = EINVAL;
    return -1;
  }
  int result = next(fd, request, argument);
  if (request == TCGETS2 && result == 0) {
    line->c_ospeed = line->c_ospeed > kClock ? kClock : kClock / (kClock / line->c_ospeed);
  }
  return result;
}
