#include "core/timers.h"

namespace {

// Up to this size the heap stays in the cache, and parking would only add wake-ups.
constexpr size_t kSmallHeap = 1024;

// libev's own rule for a timer that has fallen behind is "now", which shifts every later tick. This one
// also fires once more without delay, but then carries on at the original times.
double nextTick(double deadline, double repeat, double now) {
  if (deadline + repeat >= now) return deadline + repeat;
  return std::isfinite(deadline) ? now - std::fmod(now - deadline, repeat) : now;
}

}  // namespace

class Timers::TimerWatcher final : public Watcher {
 public:
  TimerWatcher(Timers& timers, Slot slot, double deadline, bool exact)
      : timers_(timers), slot_(slot), timer_(timers.loop_.raw()) {
    Services& loop = timers.loop_;
    timer_.bind<&TimerWatcher::onExpiry>(this, loop.slots().priority(slot));
    timer_.expireAfter(loop.clock().delayUntil(deadline));
    if (exact) alarmEntry_ = timers.alarm_.add(deadline, slot);
    ++timers.inHeap_;
  }

  ~TimerWatcher() override {
    if (alarmEntry_) timers_.alarm_.remove(*alarmEntry_);
    --timers_.inHeap_;
  }

 private:
  void onExpiry(int) {
    Services& loop = timers_.loop_;
    if (!loop.clock().simulated()) return fire();
    // A clock that stands still makes equal deadlines, which a heap yields in any order. Fire them as they came.
    std::vector<TimerWatcher*> due;
    for (const auto& [deadline, slot] : timers_.alarm_.deadlines()) {
      auto* other = static_cast<TimerWatcher*>(loop.slots().watcher(slot));
      if (deadline > (*alarmEntry_)->first) break;
      const ev_timer* raw = other->timer_.raw();
      if (other == this || (raw->pending && raw->priority == timer_.raw()->priority)) due.push_back(other);
    }
    for (TimerWatcher* watcher : due) watcher->fire();
  }

  // Destroys this object.
  void fire() {
    Slots& slots = timers_.loop_.slots();
    Record& record = slots.record(slot_);
    slots.post(slot_, EV_TIMER);
    if (!(record.repeat > 0)) return slots.expire(slot_);
    double now = timers_.loop_.clock().lastRead();
    record.deadline = nextTick(record.deadline, record.repeat, now);
    Timers& timers = timers_;
    Slot slot = slot_;
    slots.drop(slot);
    timers.place(slot, now);
  }

  Timers& timers_;
  Slot slot_;
  LibevTimer timer_;
  std::optional<Alarm::Entry> alarmEntry_;
};

void Timers::schedule(Slot slot, double deadline, double now) {
  if (std::isnan(deadline)) return;
  Record& record = loop_.slots().record(slot);
  bool postponed = deadline >= record.deadline;
  record.deadline = deadline;
  if (postponed && (record.flags & (kParked | kPrecise)) == kParked) return;
  loop_.slots().drop(slot);
  place(slot, now);
}

void Timers::place(Slot slot, double now) {
  Slots& slots = loop_.slots();
  Record& record = slots.record(slot);
  bool exact = (record.flags & kPrecise) || loop_.clock().simulated();
  if (!exact && inHeap_ >= kSmallHeap && parking_.add(slot, record.deadline, now)) {
    record.flags |= kParked;
  } else {
    record.flags &= ~kParked;
    slots.install(slot, std::make_unique<TimerWatcher>(*this, slot, record.deadline, exact));
  }
}

void Timers::replace(std::vector<Slot> taken, double now) {
  Slots& slots = loop_.slots();
  // Clearing all the flags before any is set again weeds out repeated entries.
  constexpr int32_t kLive = kParked | kActive | kTimer;
  size_t live = 0;
  slots.visit(taken.data(), taken.size(), [&](size_t, Slot slot, Record& record) {
    if ((record.flags & kLive) == kLive) taken[live++] = slot;
    record.flags &= ~kParked;
  });
  slots.visit(taken.data(), live, [&](size_t, Slot slot, Record&) { place(slot, now); });
}

void Timers::admit() {
  if (parking_.empty()) return;
  double now = loop_.clock().pin();
  if (parking_.nextOpening() <= now) replace(parking_.take(now), now);
}

void Timers::compact(double now) {
  if (parking_.entries() > 2 * loop_.slots().capacity()) replace(parking_.take(INFINITY), now);
}

double Timers::untilAdmission() const {
  return parking_.empty() ? INFINITY : std::max(0., parking_.nextOpening() - loop_.clock().lastRead());
}
