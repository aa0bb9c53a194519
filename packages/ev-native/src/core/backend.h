#pragma once

#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>

#include "system/unique_fd.h"

class Loop;

// Rounded up, but not by the error of having been a whole number of milliseconds before.
int toMilliseconds(double seconds);

// Stands between libev and the kernel's polling calls. It decides whether they block, and keeps from libev
// the errors that libev answers with abort().
class Backend {
 public:
  // Seconds until the next attempt, when the kernel refuses us a resource.
  static constexpr double kRetryDelay = 0.01;

  explicit Backend(Loop& loop) : loop_(loop) {}

  // The epoll descriptor, or -1. libev never learns its number, so that it cannot close it behind a host's back.
  int descriptor() const { return epoll_.get(); }
  // False while a lost epoll descriptor waits to be replaced.
  bool healthy() const { return generation_ == 0 || epoll_; }
  // Changes whenever libev has registered its descriptors afresh.
  unsigned generation() const { return generation_; }
  void close();

  int epollCreate();
  int epollControl(int operation, int fd, epoll_event* event);
  int epollWait(epoll_event* events, int capacity, double timeout);
  int poll(pollfd* fds, nfds_t count, double timeout);
  int select(int count, fd_set* reads, fd_set* writes, double timeout);
  // libev's pause for the I/O collect interval.
  void collect(double seconds);

 private:
  template <class Poll>
  int wait(double timeout, Poll poll);
  template <class Poll>
  int block(double timeout, Poll poll);

  Loop& loop_;
  UniqueFd epoll_;
  unsigned generation_ = 0;
  unsigned collectedIn_ = ~0u;
  double collectUntil_ = 0;
};
