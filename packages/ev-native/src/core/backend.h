#pragma once

#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>

#include <vector>

#include "core/services.h"
#include "core/unregistered_fds.h"
#include "system/unique_fd.h"

// Rounded up, but not by the error of having been a whole number of milliseconds before.
int toMilliseconds(double seconds);

// Stands between libev and the kernel's polling calls. It decides whether they block, and keeps from libev
// the errors that libev answers with abort().
class Backend {
 public:
  // Seconds until the next attempt, when the kernel refuses us a resource.
  static constexpr double kRetryDelay = 0.01;

  // What a backend needs of its loop beyond the services.
  class Owner {
   public:
    // Before the poll: the seconds for which it may block.
    virtual double limitWait(double timeout) = 0;
    virtual bool simulating() const = 0;
    // Lets simulated time pass in place of a sleep, unless it returns false.
    virtual bool simulateSleep() = 0;
    // After the poll.
    virtual void waited(Iteration::Rest rest) = 0;
    // Ends every run, because JavaScript cannot be entered.
    virtual void interrupt() = 0;
    virtual void forgetDescriptor() = 0;
    virtual void failWatchers(int fd) = 0;

   protected:
    ~Owner() = default;
  };

  Backend(Services& loop, Owner& owner) : loop_(loop), owner_(owner) {}

  // The epoll descriptor, or -1. libev never learns its number, so that it cannot close it behind a host's back.
  int descriptor() const { return epoll_.get(); }
  // Why there is no epoll descriptor though libev asked for one, or 0.
  int error() const { return error_; }
  // False while something waits for another attempt.
  bool healthy() const { return error_ == 0 && failures_ == 0 && unregistered_.empty(); }
  void close();
  // Takes `fd` out of the epoll set. libev leaves that to close(), which does not do it while a duplicate is open.
  void closing(int fd);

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
  Iteration::Rest fail(double timeout);

  Services& loop_;
  Owner& owner_;
  UniqueFd epoll_;
  UnregisteredFds unregistered_;
  // By descriptor, whether it may be in the epoll set. While this is empty, as for a loop of timers, no poll is needed.
  std::vector<bool> added_;
  int error_ = 0;
  int failures_ = 0;  // of the poll, in a row
  unsigned collectedIn_ = ~0u;
  double collectUntil_ = 0;
};
