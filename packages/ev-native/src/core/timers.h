#pragma once

#include "core/alarm.h"
#include "core/parking.h"
#include "core/services.h"

// Gets each timer into libev's heap by its deadline. libev decides when timers fire and in what order.
class Timers {
 public:
  explicit Timers(Services& loop) : loop_(loop), alarm_(loop) {}

  // Gives an active timer a deadline.
  void schedule(Slot slot, double deadline, double now);
  // Moves the parked timers that may be due by now into the heap. Runs just before libev looks at it.
  void admit();
  // Drops stale entries from the parking once they outnumber the live ones.
  void compact(double now);
  // Seconds until `admit` has work.
  double untilAdmission() const;

  Alarm& alarm() { return alarm_; }

 private:
  class TimerWatcher;
  // For a timer that has no native watcher.
  void place(Slot slot, double now);
  void replace(std::vector<Slot> slots, double now);

  Services& loop_;
  Parking parking_;
  Alarm alarm_;
  size_t inHeap_ = 0;
};
