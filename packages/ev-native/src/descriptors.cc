// Making, using and closing descriptors.
#include <fcntl.h>
#include <linux/magic.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <termios.h>

#include <cstdlib>

#include "binding.h"
#include "io.h"
#include "unique_fd.h"

namespace {

template <class Call>
int retrying(Call call) {
  ssize_t result;
  do {
    result = call();
  } while (result < 0 && errno == EINTR);
  return orErrno(result);
}

// The socket calls skip the kernel's file layer, a tenth of a small transfer, so they are tried first.
// They are made directly, because the C library's wrappers add a cancellation point.
template <class Otherwise>
int transfer(Environment& environment, long socketCall, int fd, Bytes bytes, int flags, Otherwise otherwise) {
  if (!environment.notSocket(fd)) {
    int result = retrying([&] { return syscall(socketCall, fd, bytes.data, bytes.size, flags, nullptr, nullptr); });
    if (result != -ENOTSOCK) return result;
    environment.notSocket(fd) = true;
  }
  return otherwise();
}

int readPlain(Environment& environment, int fd, Bytes bytes) {
  auto call = [&] { return read(fd, bytes.data, bytes.size); };
  return transfer(environment, SYS_recvfrom, fd, bytes, 0, [&] { return retrying(call); });
}

int writePlain(Environment& environment, int fd, Bytes bytes) {
  auto call = [&] { return write(fd, bytes.data, bytes.size); };
  return transfer(environment, SYS_sendto, fd, bytes, MSG_NOSIGNAL, [&] { return retrying(call); });
}

// Blocking mode is shared with every process that has the file open, a shell included: change it only for the call.
template <class Call>
int withoutBlocking(int fd, Call call) {
  int flags = fcntl(fd, F_GETFL);
  if (flags < 0 || (flags & O_NONBLOCK)) return retrying(call);
  fcntl(fd, F_SETFL, flags | O_NONBLOCK);
  int result = retrying(call);
  fcntl(fd, F_SETFL, flags);
  return result;
}

Bytes slice(Bytes bytes, double offset, double length) {
  if (!(offset >= 0 && offset < bytes.size && length > 0)) return {};
  auto start = static_cast<size_t>(offset);
  return {bytes.data + start, static_cast<size_t>(std::min<double>(length, bytes.size - start))};
}

int readNow(Environment& environment, int fd, Bytes whole, double offset, double length) {
  Bytes bytes = slice(whole, offset, length);
  auto call = [&] { return read(fd, bytes.data, bytes.size); };
  int result = transfer(environment, SYS_recvfrom, fd, bytes, MSG_DONTWAIT, [&] { return withoutBlocking(fd, call); });
  // This is how a pseudo-terminal says that its other side has closed.
  return result == -EIO && isatty(fd) ? 0 : result;
}

int writeNow(Environment& environment, int fd, Bytes whole, double offset, double length) {
  Bytes bytes = slice(whole, offset, length);
  auto call = [&] { return write(fd, bytes.data, bytes.size); };
  constexpr int kFlags = MSG_DONTWAIT | MSG_NOSIGNAL;
  return transfer(environment, SYS_sendto, fd, bytes, kFlags, [&] { return withoutBlocking(fd, call); });
}

int ownBoth(Environment& environment, Span<int> fds, int result) {
  if (result < 0) return -errno;
  environment.own(fds.data[0]);
  environment.own(fds.data[1]);
  return 0;
}

int makePipe(Environment& environment, Span<int> fds) {
  return fds.size < 2 ? -EINVAL : ownBoth(environment, fds, pipe2(fds.data, O_NONBLOCK | O_CLOEXEC));
}

int makeSocketpair(Environment& environment, Span<int> fds) {
  if (fds.size < 2) return -EINVAL;
  return ownBoth(environment, fds, socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, fds.data));
}

int makePty(Environment& environment, Span<int> fds, bool raw) {
  if (fds.size < 2) return -EINVAL;
  constexpr int kFlags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;
  char name[64];
  UniqueFd controller(posix_openpt(kFlags));
  if (!controller || unlockpt(controller.get()) < 0 || ptsname_r(controller.get(), name, sizeof name)) return -errno;
  UniqueFd terminal(open(name, kFlags));
  termios settings;
  if (!terminal || tcgetattr(terminal.get(), &settings) < 0) return -errno;
  if (raw) cfmakeraw(&settings);
  if (tcsetattr(terminal.get(), TCSANOW, &settings) < 0) return -errno;
  fds.data[0] = controller.release();
  fds.data[1] = terminal.release();
  return ownBoth(environment, fds, 0);
}

int setNonblocking(Environment&, int fd, bool on) {
  int flags = fcntl(fd, F_GETFL);
  return orErrno(flags < 0 ? flags : fcntl(fd, F_SETFL, on ? flags | O_NONBLOCK : flags & ~O_NONBLOCK));
}

int duplicate(Environment& environment, int fd) { return environment.own(orErrno(fcntl(fd, F_DUPFD_CLOEXEC, 3))); }

bool mayBeFromFsOpen(int fd) {
  struct statfs system;
  return fstatfs(fd, &system) == 0 && system.f_type != SOCKFS_MAGIC && system.f_type != PIPEFS_MAGIC;
}

int own(Environment& environment, int fd) {
  if (environment.isWorker() && !mayBeFromFsOpen(fd)) environment.own(fd);
  return 0;
}

// Returns 1 if closing is left to `fs`: in a worker it would otherwise close the same number again at exit.
int closeDescriptor(Environment& environment, int fd) {
  for (const auto& loop : environment.loops()) {
    if (!loop) continue;
    Loop::Change change(*loop);
    failWatchers(*loop, fd);
    // libev leaves this to close(), which does not do it while a duplicate is open.
    loop->backend().epollControl(EPOLL_CTL_DEL, fd, nullptr);
  }
  environment.notSocket(fd) = false;
  if (environment.isWorker() && !environment.disown(fd) && mayBeFromFsOpen(fd)) return 1;
  return close(fd) < 0 && errno != EINTR ? -errno : 0;
}

}  // namespace

void exportDescriptors(Exports& exports) {
  exports.function<readPlain>("read");
  exports.function<writePlain>("write");
  exports.function<readNow>("readNow");
  exports.function<writeNow>("writeNow");
  exports.function<makePipe>("pipe");
  exports.function<makeSocketpair>("socketpair");
  exports.function<makePty>("pty");
  exports.function<setNonblocking>("setNonblocking");
  exports.function<duplicate>("duplicate");
  exports.function<own>("own");
  exports.function<closeDescriptor>("close");
}
