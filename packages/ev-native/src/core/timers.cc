#include "core/timers.h"

namespace {

// libev's own rule for a timer that has fallen behind is "now", which shifts every later tick. This one
// also fires once more without delay, but then carries on at the original times.
double nextTick(double deadline, double repeat, double now) {
  if (deadline + repeat >= now) return deadline + repeat;
  return std::isfinite(deadline) ? now - std::fmod(now - deadline, repeat) : now;
}

// The native side of a timer that must be met exactly. Other timers have none.
class Appointment final : public Watcher {
 public:
  Appointment(Alarm& alarm, double deadline) : alarm_(alarm), entry_(alarm.add(deadline)) {}
  ~Appointment() override { alarm_.remove(entry_); }

 private:
  Alarm& alarm_;
  Alarm::Entry entry_;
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
  if (postponed && (record.flags & (kParked | kPrecise)) == kParked) return;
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
    loop_.slots().install(slot, std::make_unique<Appointment>(alarm_, record.deadline));
    return queue.add(slot, record);
  }
  loop_.slots().drop(slot);
  if (queue.crowded()) {
    park(slot, record, now);
  } else {
    queue.add(slot, record);
  }
}

void Timers::park(Slot slot, Record& record, double now) {
  parking_.add(slot, record.deadline, now);
  record.flags = (record.flags & ~kTicketMask) | kParked;
}

void Timers::replace(std::vector<Slot> taken, double now) {
  Slots& slots = loop_.slots();
  double horizon = Parking::horizon(now);
  // Clearing all the flags before any is set again weeds out repeated entries.
  constexpr int32_t kLive = kParked | kActive | kTimer;
  size_t later = 0;
  for (auto& queue : queues_) {
    if (queue) queue->beginBatch(taken.size());
  }
  slots.visit(taken.data(), taken.size(), [&](size_t, Slot slot, Record& record) {
    bool live = (record.flags & kLive) == kLive;
    record.flags &= ~kParked;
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
  slots.visit(taken.data(), later, [&](size_t, Slot slot, Record& record) { park(slot, record, now); });
}

void Timers::admit() {
  if (parking_.empty()) return;
  double now = loop_.clock().pin();
  if (parking_.nextOpening() >= Parking::horizon(now)) return;
  replace(parking_.take(Parking::horizon(now)), now);
  settle();
}

void Timers::compact(double now) {
  if (parking_.entries() > 2 * loop_.slots().capacity()) replace(parking_.take(INFINITY), now);
}

double Timers::untilAdmission() const {
  return parking_.empty() ? INFINITY : std::max(0., parking_.nextOpening() - loop_.clock().lastRead());
}

void Timers::settle() {
  if (!used_) return;
  for (auto& queue : queues_) {
    if (queue) queue->settle();
  }
  alarm_.settle();
}

void Timers::close() {
  for (auto& queue : queues_) queue.reset();
  parking_.take(INFINITY);
  alarm_.close();
}
