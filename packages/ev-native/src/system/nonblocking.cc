#include "system/nonblocking.h"

#include <poll.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/vfs.h>

#include <mutex>
#include <optional>
#include <string>

#include "system/binding.h"
#include "system/file_identity.h"
#include "system/readiness.h"
#include "system/unique_fd.h"

namespace {

// Held to change the mode for a call, and to find out whether a mode is the file's own. Otherwise a second process
// could find the file non-blocking during the first one's call, and make its own after the mode was put back.
class ModeLock {
 public:
  ModeLock(int fd, const struct stat& status)
      : fd_(fd), byte_(kFarAway + ptyNumberOf(fd, status)), threads_(mutexes_[status.st_ino % std::size(mutexes_)]) {}
  ModeLock(const ModeLock&) = delete;
  ModeLock& operator=(const ModeLock&) = delete;
  ~ModeLock() { set(F_UNLCK); }

  // False if another process holds it. It does not wait, since that process may be stopped.
  bool take(int mode) const {
    // A descriptor that is only for reading can take only a shared lock. So each takes what it can, and looks.
    bool taken = set((mode & O_ACCMODE) == O_RDONLY ? F_RDLCK : F_WRLCK);
    struct flock other = request(F_WRLCK);
    if (fcntl(fd_, F_GETLK, &other) < 0) return true;
    // A lock of the whole file is some other program's business.
    return other.l_type == F_UNLCK ? taken : other.l_start != byte_;
  }

 private:
  // Far from any byte that a program locks for its own reasons.
  static constexpr off_t kFarAway = off_t{1} << 62;

  struct flock request(short type) const {
    struct flock lock {};
    lock.l_type = type;
    lock.l_start = byte_;
    lock.l_len = 1;
    return lock;
  }

  bool set(short type) const {
    struct flock lock = request(type);
    return fcntl(fd_, F_SETLK, &lock) == 0 || errno != EAGAIN;
  }

  // A record lock keeps out other processes, but not other threads.
  static inline std::mutex mutexes_[64];
  int fd_;
  off_t byte_;
  std::lock_guard<std::mutex> threads_;
};

// Storage has no blocking mode. Some files of /proc do, and those have neither a size nor blocks behind them.
bool isStorage(int fd, const struct stat& status) {
  if (!S_ISREG(status.st_mode)) return S_ISBLK(status.st_mode);
  struct statfs system;
  return status.st_size > 0 || (fstatfs(fd, &system) == 0 && system.f_blocks > 0);
}

// Opening a serial port would raise its DTR, and opening a pty's controller makes a new pty.
bool mayOpenAgain(const struct stat& status) {
  constexpr unsigned kPtyTerminalMajor = 136;
  return S_ISFIFO(status.st_mode) || (S_ISCHR(status.st_mode) && major(status.st_rdev) == kPtyTerminalMajor);
}

// The ways that leave the mode alone. Empty if there is none for this file.
std::optional<int> transferBesideMode(Direction direction, int fd, int mode, const iovec* parts, int count) {
  struct stat status;
  if (fstat(fd, &status) < 0) return -errno;
  if (isStorage(fd, status)) return transferPlainly(direction, fd, parts, count);
  if (mode & O_NONBLOCK) return {};

  int result = orErrno(TEMP_FAILURE_RETRY((direction == kRead ? preadv2 : pwritev2)(fd, parts, count, -1, RWF_NOWAIT)));
  if (result != -EOPNOTSUPP && result != -ENOSYS && result != -EPERM) return result;

  if (!mayOpenAgain(status)) return {};
  // For this call alone: a second open file that stayed would keep a pipe from ending.
  std::string path = "/proc/self/fd/" + std::to_string(fd);
  UniqueFd again(open(path.c_str(), (mode & O_ACCMODE) | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  // A pipe in packet mode keeps its writes apart.
  if (!again || (mode & O_DIRECT && fcntl(again.get(), F_SETFL, O_DIRECT | O_NONBLOCK) < 0)) return {};
  return transferPlainly(direction, again.get(), parts, count);
}

}  // namespace

int transferPlainly(Direction direction, int fd, const iovec* parts, int count) {
  if (count > 1) return orErrno(TEMP_FAILURE_RETRY(writev(fd, parts, count)));
  auto [data, size] = *parts;
  return orErrno(TEMP_FAILURE_RETRY(direction == kRead ? read(fd, data, size) : write(fd, data, size)));
}

int whileNonblocking(Thread& thread, int fd, int events, const std::function<int()>& call) {
  int mode = fcntl(fd, F_GETFL);
  if (mode < 0) return -errno;
  if (mode & O_NONBLOCK && thread.hints(fd).nonblocking) return call();

  struct stat status;
  if (fstat(fd, &status) < 0) return -errno;
  ModeLock lock(fd, status);
  if (!lock.take(mode)) return -EAGAIN;
  mode = fcntl(fd, F_GETFL);
  if ((thread.learn(fd).nonblocking = mode & O_NONBLOCK)) return call();
  if (events && !(conditionsOf(fd) & (events | POLLERR | POLLHUP))) return -EAGAIN;
  if (fcntl(fd, F_SETFL, mode | O_NONBLOCK) < 0) return -errno;
  int result = call();
  fcntl(fd, F_SETFL, mode);
  return result;
}

int transferNow(Thread& thread, Direction direction, int fd, const iovec* parts, int count) {
  // Looked up each time, since any process that shares the file may change it, as spawning a child does.
  int mode = fcntl(fd, F_GETFL);
  if (mode < 0) return -errno;
  if (mode & O_NONBLOCK && thread.hints(fd).nonblocking) return transferPlainly(direction, fd, parts, count);
  if (auto result = transferBesideMode(direction, fd, mode, parts, count)) return *result;
  return whileNonblocking(thread, fd, 0, [&] { return transferPlainly(direction, fd, parts, count); });
}
