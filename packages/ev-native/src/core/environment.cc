#include "core/environment.h"

#include <uv.h>

// Calls that can fail use Node-API directly: node-addon-api answers some failures in a terminating worker with abort().

Environment& Environment::create(napi_env env) {
  auto* environment = new Environment(env);
  auto hook = [](napi_async_cleanup_hook_handle handle, void* self) {
    static_cast<Environment*>(self)->tearDown(handle);
  };
  napi_add_async_cleanup_hook(env, hook, environment, nullptr);
  return *environment;
}

Environment::Environment(napi_env env) : Thread(env) {
  napi_get_uv_event_loop(env, &uvLoop_);
  setWorker(uvLoop_ != uv_default_loop());
}

void Environment::configure(napi_value dispatcher) { dispatcher_ = Napi::Persistent(Napi::Function(env_, dispatcher)); }

void Environment::setClosingListener(napi_value listener) {
  closingListener_ = Napi::Persistent(Napi::Function(env_, listener));
}

int Environment::add(std::shared_ptr<Guest> loop) {
  if (freeIds_.empty()) {
    freeIds_.push_back(loops_.size());
    loops_.emplace_back();
  }
  int id = freeIds_.back();
  freeIds_.pop_back();
  loops_[id] = std::move(loop);
  return id;
}

void Environment::remove(int id) {
  loops_[id]->close();
  loops_[id].reset();
  freeIds_.push_back(id);
}

void Environment::closing(int fd) {
  failDescriptor(fd);
  if (closingListener_.IsEmpty()) return;
  napi_value listener = closingListener_.Value();
  napi_value number;
  napi_create_int32(env_, fd, &number);
  napi_call_function(env_, listener, listener, 1, &number, nullptr);
}

void Environment::failDescriptor(int fd) {
  for (const auto& loop : loops_) {
    if (loop) loop->closing(fd);
  }
}

// The dispatcher takes one argument, for speed: the id, and in its lowest bit whether the call comes from Node.

bool Environment::dispatchNested(int id) {
  Napi::HandleScope scope(env_);
  napi_value dispatcher = dispatcher_.Value();
  napi_value target;
  napi_create_int32(env_, id * 2, &target);
  return napi_call_function(env_, dispatcher, dispatcher, 1, &target, nullptr) == napi_ok;
}

Environment::Visit::Visit(Environment& environment, int id)
    : scope_(environment.env_),
      environment_(environment),
      outer_(std::exchange(environment.visit_, this)),
      dispatcher_(environment.dispatcher_.Value()) {
  napi_create_int32(environment.env_, id * 2 + 1, &target_);
}

bool Environment::dispatchFromNode() {
  napi_value dispatcher = visit_->dispatcher_;
  for (napi_value target = visit_->target_;; napi_create_int32(env_, -1, &target)) {
    if (napi_make_callback(env_, nullptr, dispatcher, dispatcher, 1, &target, nullptr) == napi_ok) return true;
    napi_value error;
    // The dispatcher catches what callbacks throw, so this is the exception of a `process.nextTick`
    // callback. Entering again, with no loop, runs the ticks that were queued behind it.
    if (napi_get_and_clear_last_exception(env_, &error) != napi_ok) return false;
    if (napi_fatal_exception(env_, error) != napi_ok) return false;
  }
}

bool Environment::canRunJavaScript() const {
  // Node-API has no such query, but each call that could run JavaScript makes the check.
  Napi::HandleScope scope(env_);
  napi_value value = dispatcher_.Value();
  bool equal;
  return napi_strict_equals(env_, value, value, &equal) == napi_ok;
}

void Environment::tearDown(napi_async_cleanup_hook_handle hook) {
  teardown_ = hook;
  for (const auto& loop : loops_) {
    if (loop) loop->close();
  }
  loops_.clear();
  dispatcher_.Reset();
  closingListener_.Reset();
  end();
  handleClosed();
}

void Environment::handleClosed() {
  if (--handles_ > 0) return;
  napi_remove_async_cleanup_hook(teardown_);
  delete this;
}
