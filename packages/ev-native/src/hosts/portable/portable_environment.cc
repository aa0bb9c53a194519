#include "hosts/portable/portable_environment.h"

#include <sys/syscall.h>
#include <unistd.h>

#include "system/binding.h"

PortableEnvironment::PortableEnvironment(napi_env env) : Environment(env) {
  setWorker(syscall(SYS_gettid) != getpid());
  // Deno crashes on the asynchronous kind of hook.
  auto hook = [](void* data) {
    auto* self = static_cast<PortableEnvironment*>(data);
    self->turns_->waker().stop();
    self->tearDown();
    delete self;
  };
  napi_add_env_cleanup_hook(env, hook, this);
}

std::shared_ptr<Host> PortableEnvironment::attach(Guest& loop) { return turns_->attach(loop); }

// A plain call, since JavaScript has called `takeTurns`. Ticks and promises run once that has returned.
bool PortableEnvironment::callDispatcher(napi_value dispatcher, napi_value target) {
  napi_value result;
  return napi_call_function(env_, dispatcher, dispatcher, 1, &target, &result) == napi_ok;
}

namespace {

int startWaker(PortableEnvironment& environment, napi_value onWake) {
  return environment.turns().waker().start(environment.napi(), onWake);
}

int takeTurns(PortableEnvironment& environment) { return environment.turns().serve(); }

// For a descriptor that all has been done for but the system call, and that the runtime's `fs` does not know.
int closeNow(PortableEnvironment&, int fd) { return orErrno(close(fd)); }

}  // namespace

void PortableEnvironment::addExports(Exports& exports) {
  exports.function<startWaker>("startWaker");
  exports.function<takeTurns>("takeTurns");
  exports.function<closeNow>("closeNow");
  addSignalExports(exports);
}
