#pragma once

#include <ev.h>
#include <sys/mman.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "core/protocol.h"

// The native side of an active watcher. It exists from start to stop.
class Watcher {
 public:
  virtual ~Watcher() = default;
  // Only watchers that libev itself queues need to know: the others are ordered by their record's level.
  virtual void setPriority(int) {}
};

// A loop's records, the native watchers behind them, and the stacks of events that wait for JavaScript.
class Slots {
 public:
  explicit Slots(Header& header) : header_(header) {}

  // JavaScript owns the records, and moves them when they grow: keep no reference across a call into it.
  void moveTo(Record* records, size_t count) {
    // Large tables are read at random, where huge pages save most misses of the TLB.
    constexpr uintptr_t kHugePage = 2 << 20;
    uintptr_t begin = (reinterpret_cast<uintptr_t>(records) + kHugePage - 1) & ~(kHugePage - 1);
    uintptr_t end = reinterpret_cast<uintptr_t>(records + count) & ~(kHugePage - 1);
    if (begin < end) madvise(reinterpret_cast<void*>(begin), end - begin, MADV_HUGEPAGE);
    std::copy_n(records_, std::min(count_, count), records);
    records_ = records;
    count_ = count;
  }

  size_t capacity() const { return count_; }
  Record& record(Slot slot) { return records_[slot < count_ ? slot : 0]; }
  static int priorityOf(int level) { return std::min(level + EV_MINPRI, EV_MAXPRI); }
  int priority(Slot slot) { return priorityOf(record(slot).flags & kLevelMask); }

  // Calls `action(index, slot, record)` for slots that come in no useful order, fetching their memory ahead.
  template <class Action>
  void visit(const Slot* list, size_t count, Action action) {
    constexpr size_t kAhead = 12;
    for (size_t i = 0; i < count; ++i) {
      Slot later = list[std::min(i + kAhead, count - 1)];
      __builtin_prefetch(&record(later), 1);
      action(i, list[i], record(list[i]));
    }
  }

  Watcher* watcher(Slot slot) const { return slot < watchers_.size() ? watchers_[slot].get() : nullptr; }

  // Replaces the slot's watcher. Making the new one first lets a failed restart leave the old one running.
  void install(Slot slot, std::unique_ptr<Watcher> watcher) {
    if (slot >= count_) return;
    if (slot >= watchers_.size()) watchers_.resize(slot + 1);
    watchers_[slot] = std::move(watcher);
  }

  void drop(Slot slot) {
    if (slot < watchers_.size()) watchers_[slot].reset();
  }

  void dropAll() {
    for (auto& watcher : watchers_) watcher.reset();
  }

  // For a watcher that has stopped by itself. Destroys its native side.
  void expire(Slot slot) {
    Record& expired = record(slot);
    if (expired.flags & kHoldsRef) --header_.refs;
    expired.flags &= ~(kActive | kHoldsRef);
    drop(slot);
  }

  // Queues an event. Those of one batch keep their order, ahead of older ones, as on libev's own stacks.
  void post(Slot slot, int revents) {
    Record& posted = record(slot);
    header_.fresh = 1;
    if (posted.flags & kPending) {
      posted.revents |= revents;
      return;
    }
    int level = std::min<int>(posted.flags & kLevelMask, kSystemLevel);
    Slot& link = last_[level] ? record(last_[level]).next : header_.tops[level];
    posted.flags |= kPending;
    posted.revents = revents;
    posted.prev = last_[level];
    posted.next = link;
    if (link) record(link).prev = slot;
    link = last_[level] = slot;
    if (level != kSystemLevel) ++header_.pending;
  }

  // Must come between a `post` and the next time JavaScript runs.
  void endBatch() { std::fill_n(last_, kLevels, 0); }

 private:
  Header& header_;
  Record* records_ = nullptr;
  size_t count_ = 0;
  std::vector<std::unique_ptr<Watcher>> watchers_;
  Slot last_[kLevels] = {};
};
