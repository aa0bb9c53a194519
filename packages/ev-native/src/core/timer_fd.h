#pragma once

#include <cmath>
#include <optional>
#include <set>

#include "core/libev_watcher.h"
#include "core/services.h"
#include "system/unique_fd.h"

// Wakes the loop at exact times through a timerfd, where the poll's own timeout has only milliseconds.
class TimerFd {
 public:
  using Entry = std::multiset<double>::iterator;

  explicit TimerFd(Services& loop) : loop_(loop) {}

  // Returns 0 or a negated errno.
  int open();
  void close();

  Entry add(double deadline) { return deadlines_.insert(deadline); }
  void remove(Entry entry) { deadlines_.erase(entry); }
  double next() const { return deadlines_.empty() ? INFINITY : *deadlines_.begin(); }

  // Sets the timerfd to the next deadline.
  void settle() {
    if (timerfd_) arm();
  }

 private:
  void arm();
  void onExpiry(int) { armedFor_ = NAN; }

  Services& loop_;
  std::multiset<double> deadlines_;
  UniqueFd timerfd_;
  std::optional<LibevIo> io_;
  double armedFor_ = INFINITY;
};
