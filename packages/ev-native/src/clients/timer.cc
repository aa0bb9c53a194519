// Like JavaScript's timers, these count from the call, however stale libev's "now" is.
#include "clients/proxies.h"
#include "core/libev_watcher.h"

namespace {

class TimerProxy final : public Proxy {
 public:
  TimerProxy(ClientWatchers& watchers, ev_timer* client, double after)
      : Proxy(watchers, asWatcher(client)), timer_(loop().raw()) {
    timer_.bind<&TimerProxy::onExpiry>(this, priority());
    expireAfter(after);
  }

  void expireAfter(double seconds) { expireAt(loop().clock().now() + seconds); }
  double remaining() const { return deadline_ - loop().clock().now(); }

  // As in libev, a timer that is started again goes on with the time that it had left.
  void stopping() override { client().at = remaining(); }
  bool waitsForTime() const override { return true; }
  double deadline() const override { return deadline_; }

 private:
  ev_timer& client() const { return *reinterpret_cast<ev_timer*>(client_); }

  void expireAt(double deadline) {
    deadline_ = deadline;
    timer_.expireAfter(loop().clock().delayUntil(deadline));
  }

  void onExpiry(int revents) {
    if (!(client().repeat > 0)) return finish(revents);
    expireAt(std::max(deadline_ + client().repeat, loop().clock().lastRead()));
    post(revents);
  }

  LibevTimer timer_;
  double deadline_ = 0;
};

}  // namespace

void proxies::startTimer(ClientWatchers& watchers, ev_timer* client) {
  if (std::isnan(client->at) || !(client->repeat >= 0)) return watchers.post(asWatcher(client), EV_ERROR);
  watchers.add<TimerProxy>(client, client->at);
}

void proxies::restartTimer(ClientWatchers& watchers, ev_timer* client) {
  watchers.clearPending(asWatcher(client));
  auto* proxy = watchers.proxyOf<TimerProxy>(client);
  if (proxy && client->repeat > 0) return proxy->expireAfter(client->repeat);
  watchers.deactivate(asWatcher(client));
  if (client->repeat == 0) return;
  client->at = client->repeat;
  startTimer(watchers, client);
}

double proxies::timeRemaining(ClientWatchers& watchers, ev_timer* client) {
  auto* proxy = watchers.proxyOf<TimerProxy>(client);
  return proxy ? proxy->remaining() : client->at;
}
