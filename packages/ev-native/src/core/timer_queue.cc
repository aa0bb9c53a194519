#include "core/timer_queue.h"

#include <algorithm>
#include <utility>

namespace {

// Up to this size the heap stays in the cache, and buckets would only add wake-ups.
constexpr size_t kSmallHeap = 1024;
constexpr size_t kLeastToWeed = 64;
constexpr size_t kFetchAhead = 8;

using Entry = TimerQueue::Entry;

constexpr auto kLater = [](const Entry& a, const Entry& b) { return b < a; };

int32_t flagsOf(uint32_t generation) { return static_cast<int32_t>(generation << kGenerationShift) & kGenerationMask; }

// Gives back the memory of a burst.
template <class T>
void recycle(std::vector<T>& list) {
  if (list.capacity() > 16 * kSmallHeap) list = std::vector<T>();
  list.clear();
}

}  // namespace

TimerQueue::TimerQueue(Services& loop, Owner& owner, int level)
    : loop_(loop), owner_(owner), level_(level), timer_(loop.raw()) {
  timer_.bind<&TimerQueue::onExpiry>(this, Slots::priorityOf(level));
}

Entry TimerQueue::issue(Slot slot, Record& record) {
  if (flagsOf(++generations_) == 0) ++generations_;
  record.flags = (record.flags & ~(kInBucket | kGenerationMask)) | flagsOf(generations_);
  return {record.deadline, slot, generations_};
}

// Generations come round again, and each priority has its own, so the deadline must match too.
bool TimerQueue::counts(const Entry& entry) const {
  const Record& record = loop_.slots().record(entry.slot);
  return (record.flags & (kActive | kTimer | kLevelMask | kGenerationMask)) ==
             (kActive | kTimer | level_ | flagsOf(entry.generation)) &&
         record.deadline == entry.deadline;
}

void TimerQueue::add(Slot slot, Record& record) {
  if (heap_.size() >= weedAt_) weed();
  heap_.push_back(issue(slot, record));
  std::push_heap(heap_.begin(), heap_.end(), kLater);
}

void TimerQueue::weed() {
  heap_.erase(std::remove_if(heap_.begin(), heap_.end(), [&](const Entry& entry) { return !counts(entry); }),
              heap_.end());
  std::make_heap(heap_.begin(), heap_.end(), kLater);
  weedAt_ = std::max(kLeastToWeed, 2 * heap_.size());
  crowded_ = heap_.size() >= kSmallHeap;
}

void TimerQueue::endBatch() {
  if (batch_.empty()) return recycle(batch_);
  // Timers of one duration come in order.
  if (!std::is_sorted(batch_.begin(), batch_.end())) std::sort(batch_.begin(), batch_.end());
  if (2 * taken_ >= run_.size()) run_.erase(run_.begin(), run_.begin() + std::exchange(taken_, 0));
  if (run_.empty()) {
    run_.swap(batch_);
  } else {
    auto added = run_.insert(run_.end(), batch_.begin(), batch_.end());
    std::inplace_merge(std::upper_bound(run_.begin() + taken_, added, *added), added, run_.end());
  }
  recycle(batch_);
}

const Entry* TimerQueue::first() const {
  const Entry* ofRun = taken_ < run_.size() ? &run_[taken_] : nullptr;
  return heap_.empty() || (ofRun && *ofRun < heap_.front()) ? ofRun : heap_.data();
}

void TimerQueue::pop(const Entry* first) {
  if (first == heap_.data()) {
    std::pop_heap(heap_.begin(), heap_.end(), kLater);
    heap_.pop_back();
  } else if (++taken_ == run_.size()) {
    recycle(run_);
    taken_ = 0;
  } else if (taken_ + kFetchAhead < run_.size()) {
    __builtin_prefetch(&loop_.slots().record(run_[taken_ + kFetchAhead].slot), 1);
  }
}

void TimerQueue::settle() {
  const Entry* entry = first();
  for (; entry && !counts(*entry); entry = first()) pop(entry);
  if (heap_.size() < kSmallHeap) crowded_ = false;
  if (!entry) {
    timer_.stop();
  } else if (!timer_.started() || armedFor_ != entry->deadline) {
    armedFor_ = entry->deadline;
    timer_.expireAfter(loop_.clock().delayUntil(armedFor_));
  }
}

void TimerQueue::onExpiry(int) {
  Slots& slots = loop_.slots();
  double now = loop_.clock().asLibevReadIt();
  for (const Entry* entry; (entry = first()) && (entry->deadline < now || entry->deadline <= armedFor_); pop(entry)) {
    if (!counts(*entry)) continue;
    Record& record = slots.record(entry->slot);
    record.flags &= ~kGenerationMask;
    slots.post(entry->slot, EV_TIMER);
    if (record.repeat > 0) {
      repeating_.push_back(entry->slot);
    } else {
      slots.expire(entry->slot);
    }
  }
  // Only now, so that one which has fallen behind fires once in an iteration.
  for (Slot slot : repeating_) owner_.repeat(slot);
  recycle(repeating_);
}
