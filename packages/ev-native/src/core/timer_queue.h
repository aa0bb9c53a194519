#pragma once

#include <vector>

#include "core/libev_watcher.h"
#include "core/services.h"

// The timers of one priority, in the order of their deadlines. One ev_timer stands for the first, so libev still
// decides when they fire, and where they come among the other events.
//
// An entry counts only while its record has its generation. So stopping or restarting a timer takes nothing out.
class TimerQueue {
 public:
  struct Entry {
    double deadline;
    Slot slot;
    uint32_t generation;

    // Equal deadlines, which a clock that stands still makes, fire as they came.
    bool operator<(const Entry& other) const {
      return deadline != other.deadline ? deadline < other.deadline
                                        : static_cast<int32_t>(generation - other.generation) < 0;
    }
  };

  class Owner {
   public:
    // Gives a repeating timer that has fired its next deadline.
    virtual void repeat(Slot slot) = 0;

   protected:
    ~Owner() = default;
  };

  TimerQueue(Services& loop, Owner& owner, int level);

  void add(Slot slot, Record& record);
  // The same for many that are due soon. Nothing else may be called until `endBatch`.
  void beginBatch(size_t most) { batch_.reserve(most); }
  void addToBatch(Slot slot, Record& record) { batch_.push_back(issue(slot, record)); }
  void endBatch();
  // Whether it holds so many that those which can wait should be kept out.
  bool crowded() const { return crowded_; }
  // Brings the ev_timer in line with the first timer.
  void settle();

 private:
  Entry issue(Slot slot, Record& record);
  bool counts(const Entry& entry) const;
  void weed();
  // Null if there is none.
  const Entry* first() const;
  void pop(const Entry* first);
  void onExpiry(int);

  Services& loop_;
  Owner& owner_;
  const int level_;
  std::vector<Entry> heap_;
  // Sorted, and taken up to `taken_`. For a batch, that is much cheaper than the heap.
  std::vector<Entry> run_;
  size_t taken_ = 0;
  std::vector<Entry> batch_;
  std::vector<Slot> repeating_;
  size_t weedAt_ = 0;
  uint32_t generations_ = 0;
  bool crowded_ = false;
  double armedFor_ = 0;
  LibevTimer timer_;
};
