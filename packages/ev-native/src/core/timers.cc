#include "core/timers.h"

namespace {

// libev's own rule for a timer that has fallen behind is "now", which shifts every later tick. After a stall, this
// one also fires once more without delay, but then carries on at the original times.
double nextTick(double deadline, double repeat, double now) {
  if (now - deadline <= std::max(repeat, kShortestStall)) return deadline + repeat;
  return std::isfinite(deadline) ? now - std::fmod(now - deadline, repeat) : now;
}

// The native side of a timer that must be met exactly. Other timers have none.
class PreciseDeadline final : public Watcher {
 public:
  PreciseDeadline(TimerFd& timerFd, double deadline) : timerFd_(timerFd), entry_(timerFd.add(deadline)) {}
  ~PreciseDeadline() override { timerFd_.remove(entry_); }

 private:
  TimerFd& timerFd_;
  TimerFd::Entry entry_;
};

}  // namespace

TimerQueue& Timers::queueOf(const Record& record) {
  int level = std::min<int>(record.flags & kLevelMask, kSystemLevel);
  if (!queues_[level]) queues_[level] = std::make_unique<TimerQueue>(loop_, static_cast<Owner&>(*this), level);
  used_ = true;
  return *queues_[level];
}

void Timers::schedule(Slot slot, double deadline, double now) {
  if (std::isnan(deadline)) return;
  Record& record = loop_.slots().record(slot);
  bool postponed = deadline >= record.deadline;
  record.deadline = deadline;
  if (postponed && (record.flags & (kInBucket | kPrecise)) == kInBucket) return;
  place(slot, record, now);
}

void Timers::repeat(Slot slot) {
  Record& record = loop_.slots().record(slot);
  double now = loop_.clock().lastRead();
  record.deadline = nextTick(record.deadline, record.repeat, now);
  place(slot, record, now);
}

void Timers::place(Slot slot, Record& record, double now) {
  TimerQueue& queue = queueOf(record);
  if (record.flags & kPrecise || loop_.clock().simulated()) {
    loop_.slots().install(slot, std::make_unique<PreciseDeadline>(timerFd_, record.deadline));
    return queue.add(slot, record);
  }
  loop_.slots().drop(slot);
  if (queue.crowded()) {
    putInBucket(slot, record, now);
  } else {
    queue.add(slot, record);
  }
}

void Timers::putInBucket(Slot slot, Record& record, double now) {
  buckets_.add(slot, record.deadline, now);
  record.flags = (record.flags & ~kGenerationMask) | kInBucket;
}

void Timers::replace(std::vector<Slot> taken, double now) {
  Slots& slots = loop_.slots();
  double horizon = TimerBuckets::horizon(now);
  // Clearing all the flags before any is set again weeds out repeated entries.
  constexpr int32_t kLive = kInBucket | kActive | kTimer;
  size_t later = 0;
  for (auto& queue : queues_) {
    if (queue) queue->beginBatch(taken.size());
  }
  slots.visit(taken.data(), taken.size(), [&](size_t, Slot slot, Record& record) {
    bool live = (record.flags & kLive) == kLive;
    record.flags &= ~kInBucket;
    if (!live) return;
    if (record.deadline < horizon) {
      queueOf(record).addToBatch(slot, record);
    } else {
      taken[later++] = slot;
    }
  });
  for (auto& queue : queues_) {
    if (queue) queue->endBatch();
  }
  slots.visit(taken.data(), later, [&](size_t, Slot slot, Record& record) { putInBucket(slot, record, now); });
}

void Timers::admit() {
  if (buckets_.empty()) return;
  double now = loop_.clock().pin();
  if (buckets_.nextOpening() >= TimerBuckets::horizon(now)) return;
  replace(buckets_.take(TimerBuckets::horizon(now)), now);
  settle();
}

void Timers::compact(double now) {
  if (buckets_.entries() > 2 * loop_.slots().capacity()) replace(buckets_.take(INFINITY), now);
}

double Timers::untilAdmission() const {
  return buckets_.empty() ? INFINITY : std::max(0., buckets_.nextOpening() - loop_.clock().lastRead());
}

void Timers::settle() {
  if (!used_) return;
  for (auto& queue : queues_) {
    if (queue) queue->settle();
  }
  timerFd_.settle();
}

void Timers::close() {
  for (auto& queue : queues_) queue.reset();
  buckets_.take(INFINITY);
  timerFd_.close();
}
