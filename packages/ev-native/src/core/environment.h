#pragma once

#include <napi.h>

#include <memory>
#include <utility>
#include <vector>

#include "core/host.h"
#include "core/signal_source.h"
#include "system/thread.h"

class Exports;

// The addon's state in one thread: its loops, and its way into JavaScript. Each folder of hosts/ has a subclass, which
// does all that depends on the runtime, and frees itself when the runtime ends the thread.
class Environment : public Thread {
 public:
  // Has the runtime drive the loop until the result is released.
  virtual std::shared_ptr<Host> attach(Guest& loop) = 0;
  // Whether `fd` is the epoll set that attached loops are nested in. To watch it would make a cycle.
  virtual bool isOuterSet(int fd) const = 0;
  virtual std::unique_ptr<SignalSource> makeSignalSource(SignalSource::Listener listener) = 0;
  // Follows whatever else may have changed the handler of a signal that is or was watched.
  virtual void repairSignal(int signum) = 0;
  // Adds the functions that only this host's TypeScript calls.
  virtual void addExports(Exports& exports) = 0;

  void configure(napi_value dispatcher);
  void setClosingListener(napi_value listener);

  int add(std::shared_ptr<Guest> loop);
  void remove(int id);
  std::shared_ptr<Guest> find(uint32_t id) const { return id < loops_.size() ? loops_[id] : nullptr; }
  void closing(int fd) override;
  void failDescriptor(int fd);

  // Surrounds the calls of `dispatchFromNode` that a callback of the host makes for a loop, to share their handles.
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
  bool dispatchFromNode() { return callDispatcher(visit_->dispatcher_, visit_->target_); }
  // False once a worker has been told to terminate.
  bool canRunJavaScript() const;

 protected:
  using Thread::Thread;
  ~Environment() = default;
  // Closes the loops, and gives up all that the thread holds.
  void tearDown();

 private:
  // Calls into JavaScript from a callback of the host. False means that JavaScript cannot run.
  virtual bool callDispatcher(napi_value dispatcher, napi_value target) = 0;

  Napi::FunctionReference dispatcher_;
  Napi::FunctionReference closingListener_;
  Visit* visit_ = nullptr;
  std::vector<std::shared_ptr<Guest>> loops_;
  std::vector<int> freeIds_;
};
