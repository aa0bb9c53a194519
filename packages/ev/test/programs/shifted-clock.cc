// Preloaded into a process, moves its wall clock by the environment variable SHIFT_SECONDS, whenever that is set.
#include <sys/syscall.h>
#include <unistd.h>

#include <cstdlib>
#include <ctime>

extern "C" int clock_gettime(clockid_t clock, timespec* time) noexcept {
  int result = syscall(SYS_clock_gettime, clock, time);
  const char* shift = clock == CLOCK_REALTIME ? std::getenv("SHIFT_SECONDS") : nullptr;
  if (shift) time->tv_sec += std::atol(shift);
  return result;
}
