#include <unordered_map>

#include "core/libev_watcher.h"
#include "core/loop_binding.h"

namespace {

constexpr double kNever = 1e30;

class PeriodicWatcher;

// The periodics of a loop, by slot.
class Periodics final : public Participant {
 public:
  explicit Periodics(Services& loop) : Participant(loop), epoch_(readEpoch()) {}

  double nextDeadline() const override;

  // libev's timerfd wakes it when the wall clock jumps, but it then goes back to interpolating from its last
  // reading for up to half a second, and may choose a very long sleep by that.
  void settle() override {
    if (loop_.clock().frozen()) return;
    double epoch = readEpoch();
    if (std::abs(epoch - std::exchange(epoch_, epoch)) > 1) loop_.rereadWallClock();
  }

  std::unordered_map<Slot, PeriodicWatcher*> all;

 private:
  static double readEpoch() { return realWall() - realMonotonic(); }

  double epoch_;
};

// JavaScript must not run in the middle of libev's heap operations. So in reschedule mode libev is told
// "never", and the `scheduler` slot gets an event, to which JavaScript answers with the real time.
class PeriodicWatcher final : public Watcher {
 public:
  PeriodicWatcher(Services& loop, Slot slot, Slot scheduler)
      : loop_(loop),
        periodics_(loop.shared<Periodics>([&] { return std::make_shared<Periodics>(loop); })),
        periodic_(loop.raw()),
        slot_(slot),
        scheduler_(scheduler) {
    periodic_.bind<&PeriodicWatcher::onEvent>(this, loop.slots().priority(slot));
    periodics_->all[slot] = this;
  }

  ~PeriodicWatcher() override { periodics_->all.erase(slot_); }

  // Null unless the slot holds a periodic.
  static PeriodicWatcher* in(Services& loop, Slot slot) {
    auto periodics = loop.existing<Periodics>();
    return periodics && periodics->all.count(slot) ? periodics->all[slot] : nullptr;
  }

  void tune(double offset, double interval) {
    // libev walks from the offset to the present in steps, which from far away would take for ever.
    periodic_.raw()->offset = interval > 0 ? std::fmod(offset, interval) : offset;
    periodic_.raw()->interval = std::max(interval, 0.);
  }

  void start() {
    periodic_.start();
    if (scheduler_) periodic_.raw()->reschedule_cb = reschedule;
  }

  // Restarts the watcher for a given time, whatever its mode.
  void startAt(double time, int priority) {
    periodic_.stop();
    ev_periodic* raw = periodic_.raw();
    ev_periodic mode = *raw;
    ev_periodic_set(raw, time, 0., nullptr);
    raw->priority = priority;
    start();
    raw->offset = mode.offset;
    raw->interval = mode.interval;
  }

  double at() const { return periodic_.raw()->at; }
  void setPriority(int priority) override { startAt(at(), priority); }

 private:
  static ev_tstamp reschedule(ev_periodic* raw, ev_tstamp) noexcept {
    auto* self = static_cast<PeriodicWatcher*>(raw->data);
    self->loop_.slots().post(self->scheduler_, EV_PERIODIC);
    return kNever;
  }

  void onEvent(int revents) {
    loop_.slots().post(slot_, revents);
    if (!periodic_.started()) loop_.slots().expire(slot_);
  }

  Services& loop_;
  std::shared_ptr<Periodics> periodics_;
  LibevWatcher<ev_periodic, ev_periodic_start, ev_periodic_stop> periodic_;
  Slot slot_;
  Slot scheduler_;
};

double Periodics::nextDeadline() const {
  double at = INFINITY;
  for (const auto& [slot, watcher] : all) at = std::min(at, watcher->at());
  return at - loop_.clock().wall() + loop_.clock().now();
}

// Returns the time of the first event. With a scheduler, `offset` is that time.
double periodicStart(Services& loop, Slot slot, double offset, double interval, Slot scheduler) {
  loop.slots().drop(slot);
  ev_now_update(loop.raw());
  auto watcher = std::make_unique<PeriodicWatcher>(loop, slot, scheduler);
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
  if (auto* watcher = PeriodicWatcher::in(loop, slot)) watcher->startAt(time, loop.slots().priority(slot));
}

double periodicAt(Services& loop, Slot slot) {
  auto* watcher = PeriodicWatcher::in(loop, slot);
  return watcher ? watcher->at() : NAN;
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<periodicStart>("periodicStart");
  exports.function<periodicTune>("periodicTune");
  exports.function<periodicMove>("periodicMove");
  exports.function<periodicAt>("periodicAt");
});
