#include "clients/client_watchers.h"

#include <utility>

Services& Proxy::loop() const { return watchers_.loop(); }
void Proxy::post(int revents) { watchers_.post(client_, revents); }

void Proxy::finish(int revents) {
  post(revents);
  watchers_.deactivate(client_);
}

void ClientWatchers::activate(std::unique_ptr<Proxy> proxy) {
  changeRefs(keepsAlive(*proxy));
  proxy->client_->active = active_.size() + 1;
  active_.push_back(std::move(proxy));
}

void ClientWatchers::deactivate(ev_watcher* client) {
  Proxy* proxy = proxyOf(client);
  if (!proxy) return;
  proxy->stopping();
  changeRefs(-keepsAlive(*proxy));
  active_.back()->client_->active = client->active;
  std::swap(active_[client->active - 1], active_.back());
  active_.pop_back();
  client->active = 0;
}

void ClientWatchers::post(ev_watcher* client, int revents) {
  pending_.post(client, revents);
  updateRefs();
}

int ClientWatchers::clearPending(ev_watcher* client) {
  int revents = pending_.clear(client);
  updateRefs();
  return revents;
}

PendingEvents::Event ClientWatchers::take(int lowestLevel) {
  const PendingEvents::Event* next = pending_.next(lowestLevel);
  if (!next) return {};
  ev_watcher* client = next->watcher;
  return {client, clearPending(client)};
}

void ClientWatchers::changeRefs(int change) {
  wanted_ += change;
  updateRefs();
}

// An ev_unref too many takes nothing from the references of JavaScript's watchers.
void ClientWatchers::updateRefs() {
  int held = std::max(wanted_, 0) + (pending_.count() > 0);
  refs_ += held - std::exchange(held_, held);
}

double ClientWatchers::nextDeadline() const {
  double deadline = INFINITY;
  for (const auto& proxy : active_) deadline = std::min(deadline, proxy->deadline());
  return deadline;
}
