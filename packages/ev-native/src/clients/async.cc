// libev's ev_async wakes a loop only while libev itself is polling. A host also watches this eventfd.
#include <list>

#include "clients/proxies.h"
#include "core/libev_watcher.h"

namespace {

class AsyncProxy;

class Listener {
 public:
  Listener(Services& loop, int eventfd) : io_(loop.raw()) {
    io_.bind<&Listener::onRing>(this, EV_MAXPRI);
    io_.watch(eventfd, EV_READ);
  }

  std::list<AsyncProxy*> proxies;

 private:
  void onRing(int);

  LibevIo io_;
};

class AsyncProxy final : public Proxy {
 public:
  AsyncProxy(ClientWatchers& watchers, ev_async* client, int eventfd)
      : Proxy(watchers, asWatcher(client)),
        listener_(loop().shared<Listener>([&] { return std::make_shared<Listener>(loop(), eventfd); })),
        entry_(listener_->proxies.insert(listener_->proxies.end(), this)) {
    takeSent();
  }

  ~AsyncProxy() override { listener_->proxies.erase(entry_); }

  void receive() {
    if (takeSent()) post(EV_ASYNC);
  }

 private:
  bool takeSent() { return __atomic_exchange_n(&reinterpret_cast<ev_async*>(client_)->sent, 0, __ATOMIC_SEQ_CST); }

  std::shared_ptr<Listener> listener_;
  std::list<AsyncProxy*>::iterator entry_;
};

void Listener::onRing(int) {
  eventfd_t rings;
  eventfd_read(io_.raw()->fd, &rings);
  for (AsyncProxy* proxy : proxies) proxy->receive();
}

}  // namespace

void proxies::startAsync(ClientWatchers& watchers, ev_async* client, ClientDoorbell& doorbell) {
  int eventfd = doorbell.open();
  if (eventfd < 0) return watchers.post(asWatcher(client), EV_ERROR);
  watchers.add<AsyncProxy>(client, eventfd);
}
