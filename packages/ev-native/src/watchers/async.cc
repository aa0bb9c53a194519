// ev_async wakes a loop only while libev itself is polling, and aborts when it cannot make its descriptor.
// This is the same protocol on an eventfd of our own.
#include <sys/eventfd.h>

#include <atomic>
#include <mutex>
#include <unordered_map>

#include "core/libev_watcher.h"
#include "core/loop_binding.h"
#include "system/unique_fd.h"

namespace {

class AsyncWatcher;

// The only state that threads share. A sender holds the lock, so its target cannot be destroyed under it.
struct Directory {
  std::mutex lock;
  std::unordered_map<uint64_t, AsyncWatcher*> active;
  // Another copy of the addon has its own directory, and a handle of that one must not match a watcher here.
  std::atomic<uint64_t> lastAddress{(reinterpret_cast<uintptr_t>(this) / 16 % (1 << 20)) * (uint64_t{1} << 32)};
};

Directory& directory() {
  static auto* instance = new Directory;  // never freed: threads may outlive static destructors
  return *instance;
}

class Doorbell {
 public:
  Doorbell(Services& loop, int fd) : eventfd_(fd), io_(loop.raw()) {
    io_.bind<&Doorbell::answer>(this, EV_MAXPRI);
    io_.watch(fd, EV_READ);
  }

  void ring() { eventfd_write(eventfd_.get(), 1); }

  std::vector<AsyncWatcher*> watchers;

 private:
  void answer(int);

  UniqueFd eventfd_;
  LibevIo io_;
};

class AsyncWatcher final : public Watcher {
 public:
  AsyncWatcher(Services& loop, Slot slot, uint64_t address, std::shared_ptr<Doorbell> doorbell)
      : loop_(loop),
        doorbell_(std::move(doorbell)),
        address_(address),
        index_(doorbell_->watchers.size()),
        slot_(slot) {
    doorbell_->watchers.push_back(this);
    std::lock_guard guard(directory().lock);
    directory().active[address] = this;
  }

  ~AsyncWatcher() override {
    auto& watchers = doorbell_->watchers;
    watchers.back()->index_ = index_;
    watchers[index_] = watchers.back();
    watchers.pop_back();
    std::lock_guard guard(directory().lock);
    directory().active.erase(address_);
  }

  bool sent() const { return sent_; }

  void send() {
    if (!sent_.exchange(true)) doorbell_->ring();
  }

  void receive() {
    if (sent_.exchange(false)) loop_.slots().post(slot_, EV_ASYNC);
  }

 private:
  Services& loop_;
  std::shared_ptr<Doorbell> doorbell_;
  uint64_t address_;
  size_t index_;
  Slot slot_;
  std::atomic<bool> sent_{false};
};

void Doorbell::answer(int) {
  eventfd_t rings;
  eventfd_read(eventfd_.get(), &rings);
  for (AsyncWatcher* watcher : watchers) watcher->receive();
}

// Addresses are never reused, so a send to a watcher that is gone reaches no other.
double asyncAddress(Environment&) { return ++directory().lastAddress; }

int asyncStart(Services& loop, Slot slot, double address) {
  auto doorbell = loop.shared<Doorbell>([&] {
    int fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    return fd < 0 ? nullptr : std::make_shared<Doorbell>(loop, fd);
  });
  if (!doorbell) return -errno;
  loop.slots().install(slot, std::make_unique<AsyncWatcher>(loop, slot, address, doorbell));
  return 0;
}

void asyncSend(Environment&, double address) {
  std::lock_guard guard(directory().lock);
  auto found = directory().active.find(address);
  if (found != directory().active.end()) found->second->send();
}

bool asyncPending(Environment&, double address) {
  std::lock_guard guard(directory().lock);
  auto found = directory().active.find(address);
  return found != directory().active.end() && found->second->sent();
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<asyncAddress>("asyncAddress");
  exports.function<asyncStart>("asyncStart");
  exports.function<asyncSend>("asyncSend");
  exports.function<asyncPending>("asyncPending");
});
