#include "watchers/phases.h"

#include "clients/proxies.h"

namespace {

template <class Kind>
class PhaseProxy final : public Proxy {
 public:
  template <class Raw>
  PhaseProxy(ClientWatchers& watchers, Raw* client)
      : Proxy(watchers, asWatcher(client)), phase_(loop()), watcher_(loop().raw()) {
    watcher_.template bind<&PhaseProxy::onEvent>(this, priority());
    watcher_.start();
  }

 private:
  void onEvent(int revents) {
    if (phase_.due()) post(revents);
  }

  Kind phase_;
  typename Kind::Libev watcher_;
};

}  // namespace

void proxies::startIdle(ClientWatchers& watchers, ev_idle* client) { watchers.add<PhaseProxy<IdlePhase>>(client); }
void proxies::startCheck(ClientWatchers& watchers, ev_check* client) { watchers.add<PhaseProxy<CheckPhase>>(client); }

void proxies::startPrepare(ClientWatchers& watchers, ev_prepare* client) {
  watchers.add<PhaseProxy<PreparePhase>>(client);
}
