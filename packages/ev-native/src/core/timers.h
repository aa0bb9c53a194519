#pragma once

#include <memory>

#include "core/services.h"
#include "core/timer_buckets.h"
#include "core/timer_fd.h"
#include "core/timer_queue.h"

// Gets each timer into the queue of its priority by its deadline: at once if there are few, else through the buckets.
class Timers final : TimerQueue::Owner {
 public:
  explicit Timers(Services& loop) : loop_(loop), timerFd_(loop) {}

  // Gives an active timer a deadline.
  void schedule(Slot slot, double deadline, double now);
  // Moves the timers in buckets that may be due soon into their queues. Runs just before libev looks at its own.
  void admit();
  // Drops stale entries from the buckets once they outnumber the live ones.
  void compact(double now);
  // Seconds until `admit` has work.
  double untilAdmission() const;
  // Tells libev of the changes since the last call.
  void settle();
  void close();

  TimerFd& timerFd() { return timerFd_; }

 private:
  TimerQueue& queueOf(const Record& record);
  void repeat(Slot slot) override;
  void place(Slot slot, Record& record, double now);
  void putInBucket(Slot slot, Record& record, double now);
  void replace(std::vector<Slot> taken, double now);

  Services& loop_;
  TimerBuckets buckets_;
  TimerFd timerFd_;
  std::unique_ptr<TimerQueue> queues_[kLevels];
  bool used_ = false;
};
