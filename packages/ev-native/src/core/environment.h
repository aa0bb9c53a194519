#pragma once

#include <napi.h>

#include <memory>
#include <utility>
#include <vector>

#include "core/host.h"
#include "system/thread.h"

class LoopScheduler;

// The addon's state in one thread of Node: its loops, and its way into JavaScript.
class Environment final : public Thread {
 public:
  // The object frees itself when Node tears the environment down.
  static Environment& create(napi_env env);

  void configure(napi_value dispatcher);
  void setClosingListener(napi_value listener);

  uv_loop_s* uvLoop() const { return uvLoop_; }
  // It lives while a loop is attached.
  std::weak_ptr<LoopScheduler>& scheduler() { return scheduler_; }

  int add(std::shared_ptr<Guest> loop);
  void remove(int id);
  std::shared_ptr<Guest> find(uint32_t id) const { return id < loops_.size() ? loops_[id] : nullptr; }
  void closing(int fd) override;
  void failDescriptor(int fd);

  // Surrounds the calls of `dispatchFromNode` that a callback of libuv makes for a loop, to share their handles.
  class Visit {
   public:
    Visit(Environment& environment, int id);
    ~Visit() { environment_.visit_ = outer_; }

   private:
    friend class Environment;
    Napi::HandleScope scope_;
    Environment& environment_;
    Visit* outer_;
    napi_value dispatcher_;
    napi_value target_;
  };

  // Has JavaScript deliver a loop's pending events. False means that JavaScript cannot run, or threw.
  bool dispatchNested(int id);
  bool dispatchFromNode();
  // False once a worker has been told to terminate.
  bool canRunJavaScript() const;

  // Teardown waits until every libuv handle has closed.
  void handleOpened() { ++handles_; }
  void handleClosed();

 private:
  explicit Environment(napi_env env);
  void tearDown(napi_async_cleanup_hook_handle hook);

  uv_loop_s* uvLoop_ = nullptr;
  std::weak_ptr<LoopScheduler> scheduler_;
  Napi::FunctionReference dispatcher_;
  Napi::FunctionReference closingListener_;
  Visit* visit_ = nullptr;
  std::vector<std::shared_ptr<Guest>> loops_;
  std::vector<int> freeIds_;
  int handles_ = 1;  // one stands for the environment itself
  napi_async_cleanup_hook_handle teardown_ = nullptr;
};
