#include "core/environment.h"

// Calls that can fail use Node-API directly: node-addon-api answers some failures in a terminating worker with abort().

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

bool Environment::canRunJavaScript() const {
  // Node-API has no such query, and some runtimes notice only when JavaScript is entered. So this names no loop.
  Napi::HandleScope scope(env_);
  napi_value dispatcher = dispatcher_.Value();
  napi_value target;
  napi_create_int32(env_, -1, &target);
  return napi_call_function(env_, dispatcher, dispatcher, 1, &target, nullptr) == napi_ok;
}

void Environment::tearDown() {
  for (const auto& loop : loops_) {
    if (loop) loop->close();
  }
  loops_.clear();
  dispatcher_.Reset();
  closingListener_.Reset();
  end();
}
