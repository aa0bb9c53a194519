// libev never sees a client's watcher. While one is active, a proxy stands for it in libev, and only queues its
// events. So the rule of the core holds for clients too: libev's own callbacks run no foreign code.
#pragma once

#include <memory>
#include <vector>

#include "clients/pending_events.h"
#include "core/services.h"

class ClientWatchers;

template <class Raw>
ev_watcher* asWatcher(Raw* raw) {
  return reinterpret_cast<ev_watcher*>(raw);
}

// Its destructor must not touch the client's watcher, which a client of a closing loop may have freed.
class Proxy {
 public:
  Proxy(ClientWatchers& watchers, ev_watcher* client) : watchers_(watchers), client_(client) {}
  Proxy(const Proxy&) = delete;
  virtual ~Proxy() = default;

  // The client's watcher is about to stop.
  virtual void stopping() {}
  virtual bool waitsForTime() const { return false; }
  // On the loop's clock.
  virtual double deadline() const { return INFINITY; }

 protected:
  Services& loop() const;
  int priority() const { return PendingEvents::priorityOf(client_); }
  void post(int revents);
  // Stops the client's watcher, and posts its last event. Destroys this proxy.
  void finish(int revents);

  ClientWatchers& watchers_;
  ev_watcher* const client_;

 private:
  friend class ClientWatchers;
};

// The active and pending watchers of all clients of one loop. A watcher's `active` is 0, or 1 + its index here.
class ClientWatchers final : Participant {
 public:
  // `refs` is the loop's count of what keeps it alive.
  ClientWatchers(Services& loop, int32_t& refs) : Participant(loop), refs_(refs) {}
  ~ClientWatchers() override { refs_ -= held_; }

  Services& loop() const { return loop_; }
  bool idle() const { return active_.empty() && pending_.count() == 0; }
  unsigned pendingCount() const { return pending_.count(); }

  // Makes the watcher active, with a new proxy of the given type.
  template <class Kind, class Raw, class... Args>
  Kind& add(Raw* client, Args&&... args) {
    auto proxy = std::make_unique<Kind>(*this, client, std::forward<Args>(args)...);
    Kind& added = *proxy;
    activate(std::move(proxy));
    return added;
  }

  // Null unless the watcher is active on this loop.
  template <class Kind = Proxy, class Raw>
  Kind* proxyOf(Raw* client) const {
    size_t index = asWatcher(client)->active - 1U;
    bool ours = index < active_.size() && active_[index]->client_ == asWatcher(client);
    return ours ? static_cast<Kind*>(active_[index].get()) : nullptr;
  }

  // Leaves a pending event.
  void deactivate(ev_watcher* client);
  void post(ev_watcher* client, int revents);
  int clearPending(ev_watcher* client);
  bool hasPending(int lowestLevel) { return pending_.next(lowestLevel); }
  // Takes the next event off its queue. Without one, the watcher is null.
  PendingEvents::Event take(int lowestLevel);
  // For ev_ref and ev_unref.
  void changeRefs(int change);

 private:
  double nextDeadline() const override;
  void activate(std::unique_ptr<Proxy> proxy);
  // Simulated time does not pass by waiting, so it is no reason to wait.
  bool keepsAlive(const Proxy& proxy) const { return !(loop_.clock().simulated() && proxy.waitsForTime()); }
  void updateRefs();

  std::vector<std::unique_ptr<Proxy>> active_;
  PendingEvents pending_;
  int32_t& refs_;
  int wanted_ = 0;  // references of active watchers, and of ev_ref less ev_unref
  int held_ = 0;    // our part of `refs_`
};
