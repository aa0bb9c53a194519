// Making and closing descriptors.
#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <termios.h>

#include <cstdlib>

#include "system/binding.h"
#include "system/unique_fd.h"

namespace {

int ownBoth(Thread& thread, Span<int> fds, int result) {
  if (result < 0) return -errno;
  thread.own(fds.data[0]);
  thread.own(fds.data[1]);
  return 0;
}

int makePipe(Thread& thread, Span<int> fds) {
  return fds.size < 2 ? -EINVAL : ownBoth(thread, fds, pipe2(fds.data, O_NONBLOCK | O_CLOEXEC));
}

int makePty(Thread& thread, Span<int> fds, bool raw) {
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
  return ownBoth(thread, fds, 0);
}

int setNonblocking(Thread&, int fd, bool on) {
  int flags = fcntl(fd, F_GETFL);
  return orErrno(flags < 0 ? flags : fcntl(fd, F_SETFL, on ? flags | O_NONBLOCK : flags & ~O_NONBLOCK));
}

int duplicate(Thread& thread, int fd) { return thread.own(orErrno(fcntl(fd, F_DUPFD_CLOEXEC, 3))); }

bool mayBeFromFsOpen(int fd) {
  struct statfs system;
  return fstatfs(fd, &system) == 0 && system.f_type != SOCKFS_MAGIC && system.f_type != PIPEFS_MAGIC;
}

int own(Thread& thread, int fd) {
  if (thread.isWorker() && !mayBeFromFsOpen(fd)) thread.own(fd);
  return 0;
}

// Returns 1 if closing is left to `fs`: in a worker it would otherwise close the same number again at exit.
int closeDescriptor(Thread& thread, int fd) {
  thread.closing(fd);
  thread.notSocket(fd) = false;
  if (thread.isWorker() && !thread.disown(fd) && mayBeFromFsOpen(fd)) return 1;
  return close(fd) < 0 && errno != EINTR ? -errno : 0;
}

}  // namespace

void exportDescriptors(Exports& exports) {
  exports.function<makePipe>("pipe");
  exports.function<makePty>("pty");
  exports.function<setNonblocking>("setNonblocking");
  exports.function<duplicate>("duplicate");
  exports.function<own>("own");
  exports.function<closeDescriptor>("close");
}
