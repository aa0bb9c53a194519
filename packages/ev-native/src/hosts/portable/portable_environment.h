#pragma once

#include "core/environment.h"
#include "hosts/portable/turn_queue.h"

// A thread of a runtime that offers Node-API and no libuv loop: Bun or Deno.
class PortableEnvironment final : public Environment {
 public:
  explicit PortableEnvironment(napi_env env);

  std::shared_ptr<Host> attach(Guest& loop) override;
  bool isOuterSet(int fd) const override { return turns_->waker().isOwnSet(fd); }
  std::unique_ptr<SignalSource> makeSignalSource(SignalSource::Listener listener) override;
  void repairSignal(int signum) override;
  void addExports(Exports& exports) override;

  TurnQueue& turns() { return *turns_; }

 private:
  static void addSignalExports(Exports& exports);
  bool callDispatcher(napi_value dispatcher, napi_value target) override;

  std::shared_ptr<TurnQueue> turns_ = std::make_shared<TurnQueue>();
};
