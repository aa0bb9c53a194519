#include "core/timer_buckets.h"

#include <algorithm>

void TimerBuckets::add(Slot slot, double deadline, double now) {
  constexpr double kFarthest = 1e9;
  auto due = static_cast<int64_t>(std::clamp(deadline, now, now + kFarthest) * kTicksPerSecond);
  int64_t distance = due - static_cast<int64_t>(now * kTicksPerSecond);
  // The width is the power of two between 1/64 and 1/32 of the distance.
  int shift = std::max(0, 58 - __builtin_clzll(distance | 1));
  int64_t tick = due >> shift << shift;

  Recent& recent = recent_[hash(tick)];
  if (!recent.bucket || recent.tick != tick) recent = {tick, &buckets_[tick]};
  recent.bucket->push_back(slot);
  ++entries_;
}

std::vector<Slot> TimerBuckets::take(double time) {
  std::vector<Slot> taken;
  while (!empty() && nextOpening() < time) {
    auto& [tick, bucket] = *buckets_.begin();
    entries_ -= bucket.size();
    if (taken.empty()) {
      taken.swap(bucket);
    } else {
      taken.insert(taken.end(), bucket.begin(), bucket.end());
    }
    recent_[hash(tick)] = {};
    buckets_.erase(buckets_.begin());
  }
  return taken;
}
