#pragma once

#include <ctime>

#include "core/protocol.h"

// The kernel's clocks, in seconds.
double realMonotonic();
double realWall();

timespec toTimespec(double seconds);

// Seconds. A loop wakes at whole milliseconds, and a little after them, so a short period misses ticks even on an idle
// machine. Ticks that are less late than this are all made up for.
constexpr double kShortestStall = 0.005;

// A loop's time. libev reads it in place of the kernel's, which tells us libev's "now" exactly and lets a
// loop be suspended or simulated. Deadlines are absolute times on this clock, taken by JavaScript at the call.
class Clock {
 public:
  Clock(Header& header, bool simulated);

  double now() const { return header_.frozen ? header_.frozenAt : realMonotonic() - header_.clockOffset; }
  double wall() const { return simulated_ ? simulatedNow_ + simulatedEpoch_ : realWall(); }
  bool frozen() const { return header_.frozen != 0; }
  // What the kernel's monotonic clock is ahead of this one.
  double offset() const { return header_.clockOffset; }
  bool simulated() const { return simulated_; }

  // What the wall clock is ahead of this one, as of the last jump that was noticed.
  double epoch() const { return epoch_; }
  // Whether the epoch has moved by a millisecond or more: the wall clock was set, or the machine or loop has slept.
  bool noticeJump();

  timespec monotonicForLibev();
  timespec wallForLibev() const;
  // What libev last read; false if it bypasses our wrapper.
  bool readByLibev() const { return libevNow_ >= 0; }
  double lastRead() const { return lastRead_; }
  // The same as libev has it: a little ahead, if the clock stands still.
  double asLibevReadIt() const { return libevNow_ - skew_; }
  // The `after` that makes an ev_timer expire at `deadline`, however stale libev's "now" is.
  double delayUntil(double deadline) const { return deadline + skew_ - libevNow_; }
  // Reads the clock, and makes the readings up to libev's next the same, unless `unpin` comes first.
  double pin();
  // Pins the last reading instead.
  void keep() { pinned_ = true; }
  // The kernel's monotonic time, by a reading that is pinned if it can be.
  double realForLibev() { return frozen() ? realMonotonic() : pin() + header_.clockOffset; }
  void unpin() { pinned_ = false; }
  // libev fires a timer only once its time is strictly past, so a clock that stands still must read a
  // little ahead, and further ahead after the poll than before it.
  void setPolled(bool polled) { lead_ = polled ? 3e-6 : 2e-6; }
  // Moves libev's readings a second ahead: enough to make it look at the wall clock again.
  void skip() { skew_ += 1; }

  void suspend();
  void resume();
  bool suspended() const { return suspended_; }

  // Simulated time, which passes during a suspension too.
  double simulatedNow() const { return simulatedNow_; }
  void simulate(double until);
  void setWall(double seconds) { simulatedEpoch_ = seconds - simulatedNow_; }

 private:
  double source() const { return simulated_ ? simulatedNow_ : realMonotonic(); }
  double measureEpoch() const;

  Header& header_;
  const bool simulated_;
  bool suspended_ = false;
  bool pinned_ = false;
  double simulatedNow_ = 0;
  double simulatedEpoch_;
  double lastRead_;
  double epoch_;
  double libevNow_ = -1;
  double skew_ = 0;
  double lead_ = 2e-6;
};
