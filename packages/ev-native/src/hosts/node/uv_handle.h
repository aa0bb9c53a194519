#pragma once

#include <memory>

#include "hosts/node/node_environment.h"

// A handle on Node's loop, unreferenced at first. It lives on until its close callback, so this owns it through a
// pointer.
template <class Raw>
class UvHandle {
 public:
  explicit UvHandle(NodeEnvironment& environment) : environment_(environment) {}
  UvHandle(const UvHandle&) = delete;
  ~UvHandle() { close(); }

  template <class Init, class... Args>
  void open(void* data, Init init, Args... args) {
    auto raw = std::make_unique<Raw>();
    if (init(environment_.uvLoop(), raw.get(), args...) != 0) return;
    raw_ = raw.release();
    raw_->data = data;
    uv_unref(handle());
    environment_.handleOpened();
  }

  void close() {
    if (!raw_) return;
    raw_->data = &environment_;
    uv_close(handle(), [](uv_handle_t* closed) {
      std::unique_ptr<Raw> raw(reinterpret_cast<Raw*>(closed));
      static_cast<NodeEnvironment*>(raw->data)->handleClosed();
    });
    raw_ = nullptr;
  }

  void setReferenced(bool on) { (on ? uv_ref : uv_unref)(handle()); }
  Raw* get() const { return raw_; }

 private:
  uv_handle_t* handle() const { return reinterpret_cast<uv_handle_t*>(raw_); }

  NodeEnvironment& environment_;
  Raw* raw_ = nullptr;
};
