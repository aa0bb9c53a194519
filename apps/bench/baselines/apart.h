#pragma once

#include <sched.h>

// Gives the load generator a CPU of its own, on which it must never sleep. What a server pays for waking it would
// otherwise depend on where the scheduler has put the two.
// Returns the timeout for the generator's polls: 0, or -1 where there is only one CPU.
static inline int keep_apart(pid_t server) {
  cpu_set_t rest, own;
  if (sched_getaffinity(0, sizeof rest, &rest) < 0 || CPU_COUNT(&rest) < 2) return -1;
  int last = CPU_SETSIZE - 1;
  while (!CPU_ISSET(last, &rest)) --last;
  CPU_CLR(last, &rest);
  CPU_ZERO(&own);
  CPU_SET(last, &own);
  sched_setaffinity(server, sizeof rest, &rest);
  sched_setaffinity(0, sizeof own, &own);
  return 0;
}
