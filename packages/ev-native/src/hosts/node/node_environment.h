#pragma once

#include "core/environment.h"
#include "hosts/node/libuv.h"

class LoopScheduler;

// A thread of Node, whose libuv loop drives ours.
class NodeEnvironment final : public Environment {
 public:
  explicit NodeEnvironment(napi_env env);

  std::shared_ptr<Host> attach(Guest& loop) override;
  bool isOuterSet(int fd) const override { return fd == uv_backend_fd(uvLoop_); }
  std::unique_ptr<SignalSource> makeSignalSource(SignalSource::Listener listener) override;
  void repairSignal(int signum) override;
  void addExports(Exports& exports) override;

  uv_loop_t* uvLoop() const { return uvLoop_; }
  // It lives while a loop is attached.
  std::weak_ptr<LoopScheduler>& scheduler() { return scheduler_; }

  // Teardown waits until every libuv handle has closed.
  void handleOpened() { ++handles_; }
  void handleClosed();

 private:
  bool callDispatcher(napi_value dispatcher, napi_value target) override;

  uv_loop_t* uvLoop_ = nullptr;
  std::weak_ptr<LoopScheduler> scheduler_;
  int handles_ = 1;  // one stands for the environment itself
  napi_async_cleanup_hook_handle teardown_ = nullptr;
};
