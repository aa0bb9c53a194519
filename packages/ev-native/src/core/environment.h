#pragma once

#include <napi.h>

#include <cstring>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

#include "system/file_identity.h"

class Loop;

// The addon's state in one thread of Node: its loops, and its way into JavaScript.
class Environment {
 public:
  // The object frees itself when Node tears the environment down.
  static Environment& create(napi_env env);

  napi_env napi() const { return env_; }
  bool isWorker() const { return worker_; }
  void configure(napi_value dispatcher, bool worker);
  // Eight bytes that JavaScript can read. `array` is a view of a SharedArrayBuffer, which nothing can detach.
  void shareResult(napi_value array, double* result);
  template <class T>
  void setResult(T result) {
    std::memcpy(result_, &result, sizeof result);
  }

  int add(std::shared_ptr<Loop> loop);
  void remove(int id);
  std::shared_ptr<Loop> find(uint32_t id) const { return id < loops_.size() ? loops_[id] : nullptr; }
  const std::vector<std::shared_ptr<Loop>>& loops() const { return loops_; }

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

  // A worker closes the descriptors that it owns when it ends, as Node does with those of `fs.open`.
  int own(int fd);
  bool disown(int fd) { return owned_.erase(fd) > 0; }

  // A hint that spares a failing system call. A wrong one costs only time.
  bool& notSocket(int fd) { return notSocket_[static_cast<unsigned>(fd) % std::size(notSocket_)]; }

  // Teardown waits until every libuv handle has closed.
  void handleOpened() { ++handles_; }
  void handleClosed();

 private:
  explicit Environment(napi_env env) : env_(env) {}
  void tearDown(napi_async_cleanup_hook_handle hook);

  napi_env env_;
  Napi::FunctionReference dispatcher_;
  Napi::ObjectReference resultArray_;
  double unshared_ = 0;
  double* result_ = &unshared_;
  Visit* visit_ = nullptr;
  bool worker_ = false;
  std::vector<std::shared_ptr<Loop>> loops_;
  std::vector<int> freeIds_;
  std::unordered_map<int, FileIdentity> owned_;
  bool notSocket_[16384] = {};
  int handles_ = 1;  // one stands for the environment itself
  napi_async_cleanup_hook_handle teardown_ = nullptr;
};
