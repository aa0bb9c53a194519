// libev's own ev_stat, with its limits: a client expects them.
#include "clients/proxies.h"
#include "core/libev_watcher.h"

namespace {

class StatProxy final : public Proxy {
 public:
  StatProxy(ClientWatchers& watchers, ev_stat* client) : Proxy(watchers, asWatcher(client)), stat_(loop().raw()) {
    stat_.bind<&StatProxy::onChange>(this, priority());
    ev_stat_set(stat_.raw(), client->path, client->interval);
    ev_now_update(loop().raw());
    stat_.start();
    client->attr = stat_.raw()->attr;
  }

  void compareWith(const ev_statdata& attributes) { stat_.raw()->attr = attributes; }

  // That of the timer with which libev polls where inotify will not do.
  double deadline() const override {
    auto* poll = const_cast<ev_timer*>(&stat_.raw()->timer);
    return ev_is_active(poll) ? loop().clock().asLibevReadIt() + ev_timer_remaining(loop().raw(), poll) : INFINITY;
  }

 private:
  void onChange(int revents) {
    auto* client = reinterpret_cast<ev_stat*>(client_);
    client->prev = stat_.raw()->prev;
    client->attr = stat_.raw()->attr;
    post(revents);
  }

  LibevWatcher<ev_stat, ev_stat_start, ev_stat_stop> stat_;
};

}  // namespace

void proxies::startStat(ClientWatchers& watchers, ev_stat* client) {
  if (!client->path || !(client->interval >= 0)) return watchers.post(asWatcher(client), EV_ERROR);
  watchers.add<StatProxy>(client);
}

void proxies::refreshStat(ClientWatchers& watchers, ev_stat* client) {
  ev_stat_stat(watchers.loop().raw(), client);
  if (auto* proxy = watchers.proxyOf<StatProxy>(client)) proxy->compareWith(client->attr);
}
