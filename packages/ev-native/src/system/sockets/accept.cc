// Accepting without ever blocking, for which accept(2) has no flag.
#include <poll.h>

#include "system/nonblocking.h"
#include "system/sockets/options.h"

namespace {

bool isListening(int fd) { return socketOption(fd, SOL_SOCKET, SO_ACCEPTCONN) > 0; }

// Such an error belongs to a connection that died in the queue, and says nothing about the listener or the next one.
bool concernsOneConnection(int listener, int error) {
  switch (error) {
    case ECONNABORTED:
    case ECONNRESET:
    case EHOSTDOWN:
    case EHOSTUNREACH:
    case EINTR:
    case ENETDOWN:
    case ENETUNREACH:
    case ENONET:
    case ENOPROTOOPT:
    case EPROTO:
    case EPROTONOSUPPORT:
    case ESOCKTNOSUPPORT:
    case ETIMEDOUT: return true;
    case EOPNOTSUPP:
      // It is also what a datagram socket answers.
      return isListening(listener);
    default: return false;
  }
}

int acceptLiving(int listener) {
  // The caller comes back for more, after the loop has had a turn.
  constexpr int kMostTries = 64;
  for (int tries = 0; tries < kMostTries; ++tries) {
    int fd = orErrno(accept4(listener, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
    if (fd >= 0 || !concernsOneConnection(listener, -fd)) return fd;
  }
  return -EAGAIN;
}

int acceptFrom(Thread& thread, int listener) {
  // What does not listen has no event to wait for, and the call says what is wrong with it.
  int events = thread.hints(listener).nonblocking || isListening(listener) ? POLLIN : 0;
  int fd = thread.own(whileNonblocking(thread, listener, events, [=] { return acceptLiving(listener); }));
  // A connection is of its listener's type, so its first read need not ask.
  if (fd >= 0 && thread.hints(listener).streamSocket) thread.learn(fd).streamSocket = true;
  return fd;
}

}  // namespace

static const Exporter kExporter([](Exports& exports) { exports.function<acceptFrom>("accept"); });
