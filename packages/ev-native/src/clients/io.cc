#include <fcntl.h>

#include <unordered_map>

#include "clients/proxies.h"
#include "core/libev_watcher.h"

namespace {

constexpr int kFailure = EV_ERROR | EV_READ | EV_WRITE;

class IoProxy;
using ByDescriptor = std::unordered_multimap<int, IoProxy*>;

class IoProxy final : public Proxy {
 public:
  IoProxy(ClientWatchers& watchers, ev_io* client)
      : Proxy(watchers, asWatcher(client)),
        all_(loop().shared<ByDescriptor>([] { return std::make_shared<ByDescriptor>(); })),
        io_(loop().raw()) {
    all_->emplace(client->fd, this);
    io_.bind<&IoProxy::onEvent>(this, priority());
    // EV__IOFDSET is ev_io_set's note that the number may mean another file now. Without it, libev saves a system call.
    io_.raw()->fd = client->fd;
    io_.raw()->events = client->events;
    client->events &= ~EV__IOFDSET;
    io_.start();
  }

  ~IoProxy() override {
    auto entry = all_->equal_range(io_.raw()->fd).first;
    while (entry->second != this) ++entry;
    all_->erase(entry);
  }

  void fail() {
    reinterpret_cast<ev_io*>(client_)->events |= EV__IOFDSET;
    finish(kFailure);
  }

 private:
  void onEvent(int revents) { io_.started() ? post(revents) : fail(); }

  std::shared_ptr<ByDescriptor> all_;
  LibevIo io_;
};

}  // namespace

void proxies::startIo(ClientWatchers& watchers, ev_io* client) {
  // That the descriptor is open also bounds the arrays that libev sizes by its number.
  bool closed = client->fd < 0 || (client->events & EV__IOFDSET && fcntl(client->fd, F_GETFD) < 0);
  if (closed || client->events & ~(EV_READ | EV_WRITE | EV__IOFDSET)) return watchers.post(asWatcher(client), kFailure);
  watchers.add<IoProxy>(client);
}

void proxies::failDescriptor(Services& loop, int fd) {
  auto all = loop.existing<ByDescriptor>();
  if (!all) return;
  for (auto entry = all->find(fd); entry != all->end(); entry = all->find(fd)) entry->second->fail();
}
