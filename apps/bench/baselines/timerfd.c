// timerfd MICROSECONDS TICKS: how late a thread that blocks on a repeating timerfd wakes.
#include <stdint.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "measure.h"

int main(int argc, char** argv) {
  require(argc == 3, "arguments");
  long period = atol(argv[1]), ticks = atol(argv[2]);
  double* lateness = calloc(ticks, sizeof *lateness);
  long due = microseconds(CLOCK_MONOTONIC), first = due + period;
  struct itimerspec setting = {{0, period * 1000}, {first / 1000000, first % 1000000 * 1000}};
  int fd = timerfd_create(CLOCK_MONOTONIC, 0);
  require(timerfd_settime(fd, TFD_TIMER_ABSTIME, &setting, NULL) == 0, "timerfd");

  for (long i = 0; i < ticks; ++i) {
    uint64_t expired;
    require(read(fd, &expired, sizeof expired) == sizeof expired, "read");
    lateness[i] = microseconds(CLOCK_MONOTONIC) - (due + period);
    due += period * expired;
  }
  qsort(lateness, ticks, sizeof *lateness, ascending);
  printf("{\"lateness\": %f, \"earliest\": %f}\n", lateness[ticks / 2], lateness[0]);
}
