#include "timers.h"

#include "loop.h"

namespace {

// Up to this size the heap stays in the cache, and parking would only add wake-ups.
constexpr size_t kSmallHeap = 1024;
// How many slots ahead to fetch records, which a bucket lists in no useful order.
constexpr size_t kLookAhead = 12;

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
    Loop& loop = timers.loop_;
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
    Loop& loop = timers_.loop_;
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
    timers_.place(slot_, now);
  }

  Timers& timers_;
  Slot slot_;
  LibevTimer timer_;
  std::optional<Alarm::Entry> alarmEntry_;
};

void Timers::place(Slot slot, double now) {
  Slots& slots = loop_.slots();
  Record& record = slots.record(slot);
  slots.drop(slot);
  if (std::isnan(record.deadline)) return;
  bool exact = (record.flags & kPrecise) || loop_.clock().simulated();
  if (!exact && inHeap_ >= kSmallHeap && parking_.add(slot, record.deadline, now)) {
    record.flags |= kParked;
  } else {
    slots.install(slot, std::make_unique<TimerWatcher>(*this, slot, record.deadline, exact));
  }
}

void Timers::replace(std::vector<Slot> taken, double now) {
  Slots& slots = loop_.slots();
  auto forEach = [&](auto visit) {
    for (size_t i = 0; i < taken.size(); ++i) {
      if (i + kLookAhead < taken.size()) __builtin_prefetch(&slots.record(taken[i + kLookAhead]), 1);
      visit(taken[i]);
    }
  };
  // Clearing all the flags before any is set again weeds out repeated entries.
  constexpr int32_t kLive = kParked | kActive | kTimer;
  size_t live = 0;
  forEach([&](Slot slot) {
    int32_t& flags = slots.record(slot).flags;
    if ((flags & kLive) == kLive) taken[live++] = slot;
    flags &= ~kParked;
  });
  taken.resize(live);
  forEach([&](Slot slot) { place(slot, now); });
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
