#pragma once

#include <sys/epoll.h>

#include "core/wrapped.h"
#include "hosts/node/uv_handle.h"

// Has Node's loop watch an epoll descriptor. libuv aborts if the kernel refuses to add one to its set, as it does when
// memory or watches run out, or a file is in too many nested sets. So this adds it first, and libuv finds it there.
class NodePoll {
 public:
  explicit NodePoll(NodeEnvironment& environment) : environment_(environment), poll_(environment) {}
  ~NodePoll() { close(); }

  // Nests the set before anything is in it. A file in too many sets is then refused to the watcher that adds it.
  void reserve(int fd) {
    fd_ = fd;
    control(EPOLL_CTL_ADD, 0);
  }

  // Only for just before libuv polls: in between, JavaScript could close the descriptor.
  bool open(int fd, void* data, uv_poll_cb callback) {
    fd_ = fd;
    poll_.open(data, uv_poll_init, fd);
    listening_ = poll_.get() && uv_poll_start(poll_.get(), UV_READABLE, callback) == 0 &&
                 (control(EPOLL_CTL_ADD, EPOLLIN) || errno == EEXIST);
    if (!listening_) close();
    return listening_;
  }

  // Unlike a stop and a start, this keeps the place in Node's set. Returns whether the handle is open.
  bool listen(bool on) {
    if (poll_.get() && on != std::exchange(listening_, on) && !control(EPOLL_CTL_MOD, on ? uint32_t{EPOLLIN} : 0))
      close();
    return poll_.get();
  }

  void close() {
    if (!poll_.get() && fd_ >= 0) control(EPOLL_CTL_DEL, 0);
    poll_.close();
    fd_ = -1;
  }

 private:
  bool control(int operation, uint32_t events) {
    epoll_event event{};
    event.events = events;
    event.data.fd = fd_;
    return __real_epoll_ctl(uv_backend_fd(environment_.uvLoop()), operation, fd_, &event) == 0;
  }

  NodeEnvironment& environment_;
  UvHandle<uv_poll_t> poll_;
  int fd_ = -1;
  bool listening_ = false;
};
