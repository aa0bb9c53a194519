// Accepting without ever blocking. accept(2) has no flag for that, and a blocking listener's mode is shared with other
// processes, which may rely on it. So it is changed for the call alone, under a lock: otherwise a second process could
// find the listener non-blocking during the first one's call, and make its own after the mode was put back.
#include <fcntl.h>
#include <sys/stat.h>

#include <mutex>

#include "system/readiness.h"
#include "system/sockets/options.h"

namespace {

// A record lock keeps out other processes, but not other threads.
class ModeLock {
 public:
  ModeLock(int fd, ino_t inode) : fd_(fd), threads_(mutexes_[inode % std::size(mutexes_)]) {}
  ModeLock(const ModeLock&) = delete;
  ModeLock& operator=(const ModeLock&) = delete;
  ~ModeLock() { take(F_UNLCK); }

  // False if another process is in the way. It does not wait, since that process may be stopped.
  bool take(short type) const {
    struct flock lock {};
    lock.l_type = type;
    return fcntl(fd_, F_SETLK, &lock) == 0 || errno != EAGAIN;
  }

 private:
  static inline std::mutex mutexes_[64];
  int fd_;
  std::lock_guard<std::mutex> threads_;
};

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

int acceptNow(int listener) {
  struct stat status;
  if (fstat(listener, &status) < 0) return -errno;
  if (!S_ISSOCK(status.st_mode)) return -ENOTSOCK;

  ModeLock lock(listener, status.st_ino);
  if (!lock.take(F_RDLCK)) return -EAGAIN;
  int mode = fcntl(listener, F_GETFL);
  if (mode < 0) return -errno;
  if (mode & O_NONBLOCK) return acceptLiving(listener);

  if ((!conditionsOf(listener) && isListening(listener)) || !lock.take(F_WRLCK)) return -EAGAIN;
  if (fcntl(listener, F_SETFL, mode | O_NONBLOCK) < 0) return -errno;
  int fd = acceptLiving(listener);
  fcntl(listener, F_SETFL, mode);
  return fd;
}

int acceptFrom(Thread& thread, int listener) { return thread.own(acceptNow(listener)); }

}  // namespace

static const Exporter kExporter([](Exports& exports) { exports.function<acceptFrom>("accept"); });
