#include <unordered_map>
#include <utility>

#include "core/libev_watcher.h"
#include "core/loop_binding.h"
#include "core/wall_clock.h"

namespace {

// Seconds. A longer step back is taken to correct a wrong clock, by which what has fired does not count. cron has the
// same limit.
constexpr double kLongestStepBack = 3 * 3600;

class PeriodicWatcher;

// The periodics of a loop, by slot.
class Periodics final : public Participant {
 public:
  explicit Periodics(Services& loop) : Participant(loop), epoch_(loop.clock().epoch()) {}

  double nextDeadline() const override;
  // libev's timerfd ends the loop's sleep when the wall clock jumps, which brings us here.
  void settle() override { followJump(); }
  // Tells libev and each watcher if the wall clock has jumped.
  void followJump();

  std::unordered_map<Slot, PeriodicWatcher*> all;

 private:
  double epoch_;  // the clock's, when the watchers last chose their times
};

// libev is only ever given one absolute time, and the next is chosen here. Left to itself, it would forget at a jump
// what was due, and run JavaScript in the middle of its heap operations. In reschedule mode the `scheduler` slot gets
// an event, to which JavaScript answers with the time.
class PeriodicWatcher final : public Watcher {
 public:
  PeriodicWatcher(Services& loop, Slot slot, Slot scheduler, bool catchUp)
      : loop_(loop),
        periodics_(loop.shared<Periodics>([&] { return std::make_shared<Periodics>(loop); })),
        periodic_(loop.raw()),
        slot_(slot),
        scheduler_(scheduler),
        catchUp_(catchUp) {
    periodic_.bind<&PeriodicWatcher::onEvent>(this, loop.slots().priority(slot));
    periodics_->followJump();
    if (auto* replaced = std::exchange(periodics_->all[slot], this)) firedAt_ = replaced->firedAt_;
  }

  ~PeriodicWatcher() override {
    auto entry = periodics_->all.find(slot_);
    if (entry != periodics_->all.end() && entry->second == this) periodics_->all.erase(entry);
  }

  // Null unless the slot holds a periodic.
  static PeriodicWatcher* in(Services& loop, Slot slot) {
    auto periodics = loop.existing<Periodics>();
    return periodics && periodics->all.count(slot) ? periodics->all[slot] : nullptr;
  }

  void tune(double offset, double interval) {
    // An offset that is far away would leave no precision for the times near the present.
    offset_ = interval > 0 ? std::fmod(offset, interval) : offset;
    interval_ = interval;
  }

  void start() { waitUntil(interval_ > 0 ? occurrenceAfter(origin()) : offset_); }

  void waitUntil(double time) {
    periodic_.stop();
    ev_periodic_set(periodic_.raw(), time, 0., nullptr);
    periodic_.start();
    at_ = time;
    asking_ = false;
  }

  void onJump(double seconds) {
    if (std::round(seconds) < -kLongestStepBack) firedAt_ = -INFINITY;
    double now = ev_now(loop_.raw());
    // An occurrence that would be due without the jump, too, was not passed by it.
    bool due = at_ <= (catchUp_ ? now : std::min(now, now - seconds));
    if (repeats() && !due) planAfter(origin());
  }

  void setCatchUp(bool catchUp) {
    catchUp_ = catchUp;
    periodics_->followJump();
    if (repeats() && firedAt_ > ev_now(loop_.raw())) planAfter(origin());
  }

  void setPriority(int priority) override {
    periodic_.stop();
    periodic_.raw()->priority = priority;
    if (!asking_) waitUntil(at_);
  }

  // The time after which the next occurrence lies.
  double origin() const { return catchUp_ ? std::max(ev_now(loop_.raw()), firedAt_) : ev_now(loop_.raw()); }
  double at() const { return at_; }
  bool asking() const { return asking_; }

 private:
  bool repeats() const { return scheduler_ || interval_ > 0; }

  double occurrenceAfter(double time) const {
    double count = std::floor((time - offset_) / interval_) + 1;
    if (offset_ + count * interval_ <= time) ++count;
    double next = offset_ + count * interval_;
    // The interval may be below the resolution of a time.
    return std::isfinite(next) && next > time ? next : time;
  }

  void planAfter(double time) {
    if (!scheduler_) return waitUntil(occurrenceAfter(time));
    periodic_.stop();
    asking_ = true;
    loop_.slots().post(scheduler_, EV_PERIODIC);
  }

  void onEvent(int revents) {
    // libev may have gone by the clock as it was before a jump.
    periodics_->followJump();
    if (asking_ || periodic_.started()) return;
    if (!loop_.clock().simulated() && realWall() < at_) {
      // The clock went back, if only by too little to count as a jump.
      if (ev_now(loop_.raw()) > at_) loop_.rereadWallClock();
      return waitUntil(at_);
    }

    loop_.slots().post(slot_, revents);
    if (!repeats()) return loop_.slots().expire(slot_);
    double now = std::max(ev_now(loop_.raw()), at_);
    firedAt_ = std::max(firedAt_, now);
    planAfter(now - at_ < kShortestStall ? at_ : now);
  }

  Services& loop_;
  std::shared_ptr<Periodics> periodics_;
  LibevWatcher<ev_periodic, ev_periodic_start, ev_periodic_stop> periodic_;
  Slot slot_;
  Slot scheduler_;
  bool catchUp_;
  bool asking_ = false;  // whether JavaScript has yet to name the next time
  double offset_ = 0;
  double interval_ = 0;
  double at_ = 0;
  double firedAt_ = -INFINITY;  // the latest time at which it has fired
};

void Periodics::followJump() {
  followWallClock(loop_);
  double jump = loop_.clock().epoch() - std::exchange(epoch_, loop_.clock().epoch());
  if (jump == 0) return;
  for (const auto& [slot, watcher] : all) watcher->onJump(jump);
}

double Periodics::nextDeadline() const {
  double at = INFINITY;
  for (const auto& [slot, watcher] : all) {
    if (!watcher->asking()) at = std::min(at, watcher->at());
  }
  return at - loop_.clock().wall() + loop_.clock().now();
}

void followJump(Services& loop) {
  if (auto periodics = loop.existing<Periodics>()) return periodics->followJump();
  followWallClock(loop);
}

// Returns the time of the first event. With a scheduler, `offset` is that time.
double periodicStart(Services& loop, Slot slot, double offset, double interval, Slot scheduler, bool catchUp) {
  ev_now_update(loop.raw());
  auto watcher = std::make_unique<PeriodicWatcher>(loop, slot, scheduler, catchUp);
  watcher->tune(offset, interval);
  watcher->start();
  double at = watcher->at();
  loop.slots().install(slot, std::move(watcher));
  return at;
}

void periodicTune(Services& loop, Slot slot, double offset, double interval) {
  if (auto* watcher = PeriodicWatcher::in(loop, slot)) watcher->tune(offset, interval);
}

void periodicMove(Services& loop, Slot slot, double time) {
  if (auto* watcher = PeriodicWatcher::in(loop, slot)) watcher->waitUntil(time);
}

void periodicCatchUp(Services& loop, Slot slot, bool catchUp) {
  if (auto* watcher = PeriodicWatcher::in(loop, slot)) watcher->setCatchUp(catchUp);
}

double periodicAt(Services& loop, Slot slot) {
  followJump(loop);
  auto* watcher = PeriodicWatcher::in(loop, slot);
  return watcher ? watcher->at() : NAN;
}

// What `reschedule` is given as the present. The slot may be empty still.
double periodicOrigin(Services& loop, Slot slot) {
  followJump(loop);
  auto* watcher = PeriodicWatcher::in(loop, slot);
  return watcher ? watcher->origin() : ev_now(loop.raw());
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<periodicStart>("periodicStart");
  exports.function<periodicTune>("periodicTune");
  exports.function<periodicMove>("periodicMove");
  exports.function<periodicCatchUp>("periodicCatchUp");
  exports.function<periodicAt>("periodicAt");
  exports.function<periodicOrigin>("periodicOrigin");
});
