#include "hosts/node/node_environment.h"

// Calls that can fail use Node-API directly: node-addon-api answers some failures in a terminating worker with abort().

NodeEnvironment::NodeEnvironment(napi_env env) : Environment(env) {
  napi_get_uv_event_loop(env, &uvLoop_);
  setWorker(uvLoop_ != uv_default_loop());
  auto hook = [](napi_async_cleanup_hook_handle handle, void* data) {
    auto& self = *static_cast<NodeEnvironment*>(data);
    self.teardown_ = handle;
    self.tearDown();
    self.handleClosed();
  };
  napi_add_async_cleanup_hook(env, hook, this, nullptr);
}

bool NodeEnvironment::callDispatcher(napi_value dispatcher, napi_value target) {
  for (;; napi_create_int32(env_, -1, &target)) {
    if (napi_make_callback(env_, nullptr, dispatcher, dispatcher, 1, &target, nullptr) == napi_ok) return true;
    napi_value error;
    // The dispatcher catches what callbacks throw, so this is the exception of a `process.nextTick`
    // callback. Entering again, with no loop, runs the ticks that were queued behind it.
    if (napi_get_and_clear_last_exception(env_, &error) != napi_ok) return false;
    if (napi_fatal_exception(env_, error) != napi_ok) return false;
  }
}

void NodeEnvironment::handleClosed() {
  if (--handles_ > 0) return;
  napi_remove_async_cleanup_hook(teardown_);
  delete this;
}
