#pragma once

#include <memory>
#include <vector>

#include "../../include/node_ev.h"
#include "clients/client_watchers.h"
#include "clients/doorbell.h"
#include "core/clients.h"
#include "core/loop.h"

extern const node_ev_table kClientTable;

// What clients hold as their `struct ev_loop`. It outlives the loop until the last of them has released it.
class ClientLoop final : public Clients, node_ev_loop, public std::enable_shared_from_this<ClientLoop> {
 public:
  static ClientLoop& from(struct ev_loop* pointer) {
    return static_cast<ClientLoop&>(*reinterpret_cast<node_ev_loop*>(pointer));
  }

  explicit ClientLoop(Loop& loop);
  // Makes the value of `loop.external()`. `report(external, error)` gets what clients' calls of JavaScript throw.
  napi_value makeExternal(napi_value report);

  bool acquire(napi_env env, void (*closing)(void*), void* data);
  void release(void* data);

  // Both are null once the loop has closed.
  Loop* loop() const { return loop_; }
  ClientWatchers* watchers() const { return watchers_.get(); }
  ClientDoorbell& doorbell() { return doorbell_; }
  // Keeps the collector from destroying the loop while a client holds it, or has a watcher on it.
  void updatePin();

  void* userdata = nullptr;

 private:
  struct Acquisition {
    void (*closing)(void*);  // null once it has run
    void* data;
  };

  bool pending() const override { return watchers_ && watchers_->pendingCount() > 0; }
  bool deliver(int lowestLevel, bool nested) override;
  void failDescriptor(int fd) override;
  void close() override;

  struct ev_loop* pointer() {
    return reinterpret_cast<struct ev_loop*>(static_cast<node_ev_loop*>(this));
  }
  void runBatch();
  bool reportExceptions(napi_value report, napi_value external);
  napi_value valueOf(napi_ref reference) const;
  static void onThreadEnd(void* self);

  const napi_env env_;
  Loop* loop_;
  std::unique_ptr<ClientWatchers> watchers_;
  ClientDoorbell doorbell_;
  std::vector<Acquisition> acquisitions_;
  std::shared_ptr<ClientLoop> self_;  // while there are acquisitions
  std::vector<napi_env> clientEnvs_;
  napi_ref external_ = nullptr;  // strong while `pinned_`. JavaScript keeps the loop as long as the external
  napi_ref report_ = nullptr;
  napi_ref runBatch_ = nullptr;
  int lowestLevel_ = 0;  // of the batch that is about to run
  bool pinned_ = false;
  bool hooked_ = false;
  bool closing_ = false;
};
