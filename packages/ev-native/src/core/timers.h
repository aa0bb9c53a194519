#pragma once

#include <memory>

#include "core/alarm.h"
#include "core/parking.h"
#include "core/services.h"
#include "core/timer_queue.h"

// Gets each timer into the queue of its priority by its deadline: at once if there are few, else through the parking.
class Timers final : TimerQueue::Owner {
 public:
  explicit Timers(Services& loop) : loop_(loop), alarm_(loop) {}

  // Gives an active timer a deadline.
  void schedule(Slot slot, double deadline, double now);
  // Moves the parked timers that may be due soon into their queues. Runs just before libev looks at its own.
  void admit();
  // Drops stale entries from the parking once they outnumber the live ones.
  void compact(double now);
  // Seconds until `admit` has work.
  double untilAdmission() const;
  // Tells libev of the changes since the last call.
  void settle();
  void close();

  Alarm& alarm() { return alarm_; }

 private:
  TimerQueue& queueOf(const Record& record);
  void repeat(Slot slot) override;
  void place(Slot slot, Record& record, double now);
  void park(Slot slot, Record& record, double now);
  void replace(std::vector<Slot> taken, double now);

  Services& loop_;
  Parking parking_;
  Alarm alarm_;
  std::unique_ptr<TimerQueue> queues_[kLevels];
  bool used_ = false;
};
