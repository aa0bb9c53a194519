#include "core/backend.h"

#include <cerrno>
#include <climits>
#include <cmath>

#include "core/environment.h"
#include "core/wrapped.h"

namespace {

// Nothing wakes a worker that is terminated while it blocks, so it looks this often, in seconds.
constexpr double kWorkerSlice = 0.1;
// After this many polls in a row have failed, the watchers are told.
constexpr int kPatience = 3;

int sleepFor(double seconds) {
  timespec time = toTimespec(seconds);
  __real_nanosleep(&time, nullptr);
  return 0;
}

}  // namespace

int toMilliseconds(double seconds) { return static_cast<int>(std::ceil(seconds * 1e3 - 1e-6)); }

template <class Poll>
int Backend::block(double timeout, Poll poll) {
  Environment& environment = loop_.environment();
  for (;;) {
    double slice = environment.isWorker() ? std::min(timeout, kWorkerSlice) : timeout;
    int ready = poll(slice);
    // The signal's handler may have made a descriptor ready, and RUN_ONCE should see that.
    if (ready < 0 && errno == EINTR) return poll(0);
    timeout -= slice;
    if (ready != 0 || timeout <= 0) return ready;
    if (!environment.canRunJavaScript()) {
      owner_.interrupt();
      return 0;
    }
  }
}

// The hot path, once per iteration. `poll(seconds)` is the system call.
template <class Poll>
int Backend::wait(double timeout, Poll poll) {
  timeout = owner_.limitWait(timeout);
  Iteration::Mode mode = loop_.iteration().mode;
  Iteration::Rest rest;
  int ready = 0;

  double collecting = collectUntil_ > 0 ? collectUntil_ - realMonotonic() : 0;
  if (mode == Iteration::Mode::kTurn && collecting > 0 && timeout > 0) {
    rest = {collecting, false};
  } else if (mode == Iteration::Mode::kArm) {
    rest.seconds = timeout;
  } else if (mode == Iteration::Mode::kTurn && timeout > 0 && !loop_.iteration().looks) {
    rest.seconds = timeout;
    // No timer may fire ahead of a descriptor that we have not looked at.
    loop_.clock().keep();
  } else {
    collectUntil_ = 0;
    bool blocking = mode == Iteration::Mode::kRun;
    ready = blocking && !owner_.simulating() ? block(timeout, poll) : poll(0);
    if (ready < 0 && errno != EINTR) {
      rest = fail(timeout);
      ready = 0;
    } else {
      failures_ = 0;
      if (ready == 0 && timeout > 0 && !owner_.simulateSleep() && !blocking) rest.seconds = timeout;
    }
  }

  int error = errno;
  owner_.waited(rest);
  errno = error;
  return ready;
}

// The poll has failed with `errno`, and may again: timers go on, and the next attempt is put off.
Iteration::Rest Backend::fail(double timeout) {
  int error = errno;
  if (failures_ == 0 && epoll_ && (error == EBADF || error == EINVAL)) {
    // Someone closed our descriptor, and its number may be theirs by now. The next iteration makes another.
    epoll_.release();
    close();
    ev_loop_fork(loop_.raw());
  }
  if (failures_ < kPatience) ++failures_;
  if (auto table = loop_.existing<DescriptorTable>(); table && failures_ == kPatience) table->failAll(error);

  double seconds = std::min(timeout, kRetryDelay);
  if (loop_.iteration().mode != Iteration::Mode::kRun) return {seconds, false};
  sleepFor(seconds);
  return {};
}

void Backend::collect(double seconds) {
  if (loop_.clock().simulated()) return;
  if (loop_.iteration().mode == Iteration::Mode::kRun) {
    block(seconds, sleepFor);
  } else if (collectedIn_ != loop_.iterationCount()) {
    // Node must not be held up, so the loop sleeps with its descriptors unwatched instead.
    collectedIn_ = loop_.iterationCount();
    collectUntil_ = realMonotonic() + seconds;
  }
}

void Backend::close() {
  owner_.forgetDescriptor();
  epoll_.reset();
  unregistered_.clear();
  added_.clear();
}

void Backend::closing(int fd) {
  if (static_cast<size_t>(fd) >= added_.size() || !added_[fd]) return;
  added_[fd] = false;
  epollControl(EPOLL_CTL_DEL, fd, nullptr);
}

int Backend::epollCreate() {
  close();
  epoll_.reset(__real_epoll_create1(EPOLL_CLOEXEC));
  error_ = epoll_ ? 0 : errno;
  ++loop_.iteration().generation;
  // libev would answer a failure with another call, or with abort(). `epollWait` tries again.
  return INT_MAX;
}

int Backend::epollControl(int operation, int fd, epoll_event* event) {
  if (operation != EPOLL_CTL_DEL) {
    if (static_cast<size_t>(fd) >= added_.size()) added_.resize(fd + 1);
    added_[fd] = true;
  }
  if (!unregistered_.empty() && unregistered_.remove(fd)) {
    if (operation == EPOLL_CTL_DEL) return 0;
    operation = EPOLL_CTL_ADD;
  }
  if (!epoll_ || __real_epoll_ctl(epoll_.get(), operation, fd, event) == 0) return 0;
  int error = errno;
  if (operation == EPOLL_CTL_DEL || error == EPERM || error == (operation == EPOLL_CTL_ADD ? EEXIST : ENOENT))
    return -1;

  auto table = loop_.existing<DescriptorTable>();
  if (table && table->isUsers(fd)) {
    if (error != EBADF) loop_.refusals()[fd] = error;
  } else if (error != EBADF) {
    if (operation == EPOLL_CTL_MOD) __real_epoll_ctl(epoll_.get(), EPOLL_CTL_DEL, fd, nullptr);
    unregistered_.add(fd, *event);
    return 0;
  }
  // For this one, libev stops the descriptor's watchers and gives them EV_ERROR. For some others it aborts.
  errno = ENOSPC;
  return -1;
}

int Backend::epollWait(epoll_event* events, int capacity, double timeout) {
  if (!epoll_) {
    ev_loop_fork(loop_.raw());
    return wait(std::min(timeout, kRetryDelay), sleepFor);
  }
  return wait(unregistered_.empty() ? timeout : std::min(timeout, kRetryDelay), [&](double seconds) {
    if (added_.empty() && seconds == 0) return 0;
    int found = unregistered_.empty() ? 0 : unregistered_.poll(epoll_.get(), events, capacity - 1);
    int ready = __real_epoll_wait(epoll_.get(), events + found, capacity - found, found ? 0 : toMilliseconds(seconds));
    return ready < 0 ? ready : found + ready;
  });
}

int Backend::poll(pollfd* fds, nfds_t count, double timeout) {
  int ready = wait(timeout, [&](double seconds) { return __real_poll(fds, count, toMilliseconds(seconds)); });
  for (nfds_t i = 0; i < count && ready > 0; ++i) {
    if (!(fds[i].revents & POLLNVAL)) continue;
    fds[i].revents = 0;
    --ready;
    owner_.failWatchers(fds[i].fd);
  }
  return ready;
}

int Backend::select(int count, fd_set* reads, fd_set* writes, double timeout) {
  // select() overwrites its sets, and may be called more than once. libev sizes them to `count` bits.
  auto* readBits = reinterpret_cast<char*>(reads);
  auto* writeBits = reinterpret_cast<char*>(writes);
  const std::vector<char> wantedReads(readBits, readBits + count / CHAR_BIT);
  const std::vector<char> wantedWrites(writeBits, writeBits + count / CHAR_BIT);
  bool closed = false;
  int ready = wait(timeout, [&](double seconds) {
    std::copy(wantedReads.begin(), wantedReads.end(), readBits);
    std::copy(wantedWrites.begin(), wantedWrites.end(), writeBits);
    long microseconds = std::lround(std::ceil(seconds * 1e6));
    timeval time{microseconds / 1000000, microseconds % 1000000};
    int result = __real_select(count, reads, writes, nullptr, &time);
    closed = result < 0 && errno == EBADF;
    return closed ? 1 : result;
  });
  if (ready > 0 && !closed) return ready;
  // libev finds the closed descriptor itself, and EINTR makes it ignore the sets.
  errno = closed ? EBADF : EINTR;
  return -1;
}
