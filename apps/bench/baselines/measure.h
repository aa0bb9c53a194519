#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double microseconds(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec * 1e6 + time.tv_nsec / 1e3;
}

// Like the monotonic clock, but without the time in which the process was stopped for another contender's turn.
static inline double own_time(void) {
  enum { LONGEST_GAP = 10000 };
  static double last, total;
  double now = microseconds(CLOCK_MONOTONIC), gap = now - last;
  last = now;
  return total += gap < LONGEST_GAP ? gap : LONGEST_GAP / 100.;
}

static inline void require(int condition, const char* what) {
  if (condition) return;
  perror(what);
  exit(1);
}

static inline int ascending(const void* a, const void* b) {
  double difference = *(const double*)a - *(const double*)b;
  return (difference > 0) - (difference < 0);
}
