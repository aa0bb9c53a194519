#include "core/clock.h"

#include <algorithm>
#include <cmath>
#include <utility>

timespec toTimespec(double seconds) {
  double whole = std::floor(seconds);
  return {static_cast<time_t>(whole), static_cast<long>((seconds - whole) * 1e9)};
}

Clock::Clock(Header& header, bool simulated) : header_(header), simulated_(simulated), simulatedEpoch_(realWall()) {
  header_.frozen = simulated;
  lastRead_ = now();
  epoch_ = measureEpoch();
}

bool Clock::noticeJump() {
  constexpr double kSmallestJump = 0.0009;
  if (suspended_ || std::abs(wall() - now() - epoch_) < kSmallestJump) return false;
  // The thread may only have been preempted between the two readings.
  double epoch = measureEpoch();
  if (std::abs(epoch - epoch_) < kSmallestJump) return false;
  epoch_ = epoch;
  return true;
}

// A delay between the two readings can only make their difference smaller, so the largest of a few is the best.
double Clock::measureEpoch() const {
  double best = -INFINITY;
  for (int attempt = 0; attempt < 4; ++attempt) {
    double wallTime = wall();
    best = std::max(best, wallTime - now());
  }
  return best;
}

timespec Clock::monotonicForLibev() {
  if (!pinned_) lastRead_ = now();
  pinned_ = false;
  timespec time = toTimespec(lastRead_ + skew_ + (frozen() ? lead_ : 0));
  libevNow_ = time.tv_sec + time.tv_nsec * 1e-9;
  return time;
}

timespec Clock::wallForLibev() const {
  // A suspended loop does not look at a real wall clock either.
  if (simulated_) return toTimespec((suspended_ ? now() + epoch_ : wall()) + lead_);
  // libev takes this reading to be simultaneous with its last monotonic one. Were the thread
  // preempted between the two, periodics would fire early by that long.
  double seconds = realWall();
  return toTimespec(seconds - (now() - lastRead_));
}

double Clock::pin() {
  if (!std::exchange(pinned_, true)) lastRead_ = now();
  return lastRead_;
}

void Clock::suspend() {
  if (simulated_) epoch_ = measureEpoch();
  header_.frozenAt = now();
  header_.frozen = suspended_ = true;
}

void Clock::resume() {
  header_.clockOffset = source() - header_.frozenAt;
  header_.frozen = simulated_;
  suspended_ = false;
}

void Clock::simulate(double until) {
  if (until > simulatedNow_) simulatedNow_ = until;
  if (!suspended_) header_.frozenAt = simulatedNow_ - header_.clockOffset;
}
