#pragma once

#include <sys/epoll.h>

#include <map>

// The library's own descriptors that epoll has refused. Signals, async watchers and the rest depend on them, and libev
// miscounts its references when its timerfd fails. So libev is told that all is well, and they are polled instead.
class UnregisteredFds {
 public:
  bool empty() const { return events_.empty(); }
  void add(int fd, const epoll_event& event) { events_[fd] = event; }
  bool remove(int fd) { return events_.erase(fd) > 0; }
  void clear() { events_.clear(); }

  // Offers each to `epoll` again, and reports as it would those that are ready. Returns how many.
  int poll(int epoll, epoll_event* ready, int capacity);

 private:
  std::map<int, epoll_event> events_;
};
