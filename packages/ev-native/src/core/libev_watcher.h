#pragma once

#include <ev.h>

// Owns one of libev's watchers. It never holds a reference on libev's loop: Loop holds one for all of them.
template <class Raw, auto Start, auto Stop>
class LibevWatcher {
 public:
  explicit LibevWatcher(struct ev_loop* loop) : loop_(loop) {}
  LibevWatcher(const LibevWatcher&) = delete;
  LibevWatcher& operator=(const LibevWatcher&) = delete;
  ~LibevWatcher() { stop(); }

  // Events go to `(owner->*Method)(revents)`, which may destroy this watcher.
  template <auto Method, class Owner>
  void bind(Owner* owner, int priority) {
    raw_.data = owner;
    raw_.priority = priority;
    raw_.cb = [](struct ev_loop*, Raw* raw, int revents) {
      auto* self = reinterpret_cast<LibevWatcher*>(raw);
      if (!raw->active) self->stop();
      (static_cast<Owner*>(raw->data)->*Method)(revents);
    };
  }

  void start() {
    if (started_) return;
    Start(loop_, &raw_);
    ev_unref(loop_);
    started_ = true;
  }

  void stop() {
    if (!started_) return;
    ev_ref(loop_);
    Stop(loop_, &raw_);
    started_ = false;
  }

  void setPriority(int priority) {
    bool restart = started_;
    stop();
    raw_.priority = priority;
    if (restart) start();
  }

  bool started() const { return started_; }
  Raw* raw() { return &raw_; }
  const Raw* raw() const { return &raw_; }

 private:
  Raw raw_{};  // first, so that its address is this object's
  struct ev_loop* loop_;
  bool started_ = false;
};

class LibevIo : public LibevWatcher<ev_io, ev_io_start, ev_io_stop> {
 public:
  using LibevWatcher::LibevWatcher;

  void watch(int fd, int events) {
    stop();
    ev_io_set(raw(), fd, events);
    start();
  }
};

class LibevTimer : public LibevWatcher<ev_timer, ev_timer_start, ev_timer_stop> {
 public:
  using LibevWatcher::LibevWatcher;

  void expireAfter(double seconds) {
    stop();
    ev_timer_set(raw(), seconds, 0.);
    start();
  }
};
