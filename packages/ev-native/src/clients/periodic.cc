#include <unordered_set>
#include <utility>

#include "clients/proxies.h"
#include "core/libev_watcher.h"
#include "core/wall_clock.h"

namespace {

// Seconds by which libev's idea of the wall clock may be off without a jump.
constexpr double kDrift = 0.001;

thread_local bool inReschedule;

class PeriodicProxy;

// Tells libev at once of a jump of the wall clock, and keeps `ev_periodic_at` true after it.
class ClientPeriodics final : public Participant {
 public:
  using Participant::Participant;
  void settle() override;

  std::unordered_set<PeriodicProxy*> all;
};

class PeriodicProxy final : public Proxy {
 public:
  PeriodicProxy(ClientWatchers& watchers, ev_periodic* client)
      : Proxy(watchers, asWatcher(client)),
        periodics_(loop().shared<ClientPeriodics>([&] { return std::make_shared<ClientPeriodics>(loop()); })),
        periodic_(loop().raw()) {
    periodics_->all.insert(this);
    periodic_.bind<&PeriodicProxy::onEvent>(this, priority());
  }

  ~PeriodicProxy() override { periodics_->all.erase(this); }

  static bool valid(const ev_periodic& client) {
    if (client.reschedule_cb) return true;
    if (client.interval == 0) return !std::isnan(client.offset);
    return client.interval > 0 && std::isfinite(client.interval) && std::isfinite(client.offset);
  }

  void start() {
    periodic_.stop();
    follow(client());
    periodic_.start();
    publish();
  }

  void publish() { client().at = periodic_.raw()->at; }
  bool waitsForTime() const override { return true; }
  double deadline() const override { return periodic_.raw()->at - loop().clock().wall() + loop().clock().now(); }

 private:
  ev_periodic& client() const { return *reinterpret_cast<ev_periodic*>(client_); }

  // Gives libev the client's mode. Returns whether that has changed.
  bool follow(const ev_periodic& mode) {
    ev_periodic* raw = periodic_.raw();
    const ev_periodic old = *raw;
    // libev walks from the offset to the present in steps, which from far away would take for ever.
    double offset = mode.interval > 0 ? std::fmod(mode.offset, mode.interval) : mode.offset;
    if (mode.reschedule_cb) {
      ev_periodic_set(raw, 0., 0., reschedule);
    } else {
      ev_periodic_set(raw, offset, mode.interval, nullptr);
    }
    return raw->offset != old.offset || raw->interval != old.interval || raw->reschedule_cb != old.reschedule_cb;
  }

  static ev_tstamp reschedule(ev_periodic* raw, ev_tstamp now) noexcept {
    ev_periodic& client = static_cast<PeriodicProxy*>(raw->data)->client();
    if (!client.reschedule_cb) return INFINITY;
    bool outer = std::exchange(inReschedule, true);
    double next = client.reschedule_cb(&client, now);
    inReschedule = outer;
    // libev aborts on a time in the past.
    return next > now ? next : now;
  }

  // A client may change the mode of an active watcher, and that counts from its next event.
  void onEvent(int revents) {
    if (!valid(client())) return finish(EV_ERROR);
    followWallClock(loop());
    // libev went by the wall clock as it was before a step back.
    if (client().at > loop().clock().wall() + kDrift) return start();
    if (!client().reschedule_cb && client().interval == 0) return finish(revents);
    if (follow(client())) start();
    publish();
    post(revents);
  }

  std::shared_ptr<ClientPeriodics> periodics_;
  LibevWatcher<ev_periodic, ev_periodic_start, ev_periodic_stop> periodic_;
};

void ClientPeriodics::settle() {
  followWallClock(loop_);
  for (PeriodicProxy* proxy : all) proxy->publish();
}

}  // namespace

bool proxies::rescheduling() { return inReschedule; }

void proxies::startPeriodic(ClientWatchers& watchers, ev_periodic* client) {
  if (!PeriodicProxy::valid(*client)) return watchers.post(asWatcher(client), EV_ERROR);
  followWallClock(watchers.loop());
  ev_now_update(watchers.loop().raw());
  watchers.add<PeriodicProxy>(client).start();
}
