#pragma once

#include <sched.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

// The eventfd behind clients' ev_async watchers. Any thread or signal handler may ring it, also while it closes.
class ClientDoorbell {
 public:
  // Returns the descriptor, which is made on first use, or -1.
  int open() {
    if (fd_ < 0) fd_ = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    return fd_;
  }

  void ring() {
    int error = errno;
    ++ringing_;
    if (int fd = fd_; fd >= 0) eventfd_write(fd, 1);
    --ringing_;
    errno = error;
  }

  void close() {
    int fd = fd_.exchange(-1);
    // A ring that is under way must not write to whatever takes the number next.
    while (ringing_ > 0) sched_yield();
    if (fd >= 0) ::close(fd);
  }

 private:
  std::atomic<int> fd_{-1};
  std::atomic<int> ringing_{0};
};
