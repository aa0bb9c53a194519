#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

#include "core/protocol.h"

// Where timers wait, unsorted, until shortly before they are due. A heap of a million timers misses the cache
// at every level; here a timer costs four bytes and an append, and stopping or postponing it costs nothing.
// Buckets grow wider with distance, so there are a few dozen for each doubling of the delay.
class TimerBuckets {
 public:
  // The time before which a timer is too near to stay in a bucket.
  static double horizon(double now) { return (std::floor(now * kTicksPerSecond) + 2) / kTicksPerSecond; }

  void add(Slot slot, double deadline, double now);
  // Empties the buckets that open before `time`. Entries may be stale or repeated: the records have the truth.
  std::vector<Slot> take(double time);

  bool empty() const { return buckets_.empty(); }
  size_t entries() const { return entries_; }
  double nextOpening() const { return buckets_.begin()->first / kTicksPerSecond; }

 private:
  static constexpr double kTicksPerSecond = 1024;
  static constexpr size_t kRecent = 256;

  struct Recent {
    int64_t tick;
    std::vector<Slot>* bucket;
  };

  static size_t hash(int64_t tick) { return (tick * 0x9e3779b97f4a7c15ull) >> 56; }

  std::map<int64_t, std::vector<Slot>> buckets_;  // by the tick at which they open
  Recent recent_[kRecent] = {};                   // spares most walks of the map
  size_t entries_ = 0;
};
