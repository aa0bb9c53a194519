// Making descriptors.
#include <fcntl.h>
#include <termios.h>

#include <cstdlib>

#include "system/binding.h"
#include "system/lingering.h"
#include "system/unique_fd.h"

namespace {

constexpr int kDeviceFlags = O_NOCTTY | O_NONBLOCK | O_CLOEXEC;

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
  char name[64];
  UniqueFd controller(posix_openpt(O_RDWR | kDeviceFlags));
  if (!controller || unlockpt(controller.get()) < 0) return -errno;
  if (int error = ptsname_r(controller.get(), name, sizeof name)) return -error;
  UniqueFd terminal(open(name, O_RDWR | kDeviceFlags));
  termios settings;
  if (!terminal || tcgetattr(terminal.get(), &settings) < 0) return -errno;
  settings.c_iflag |= IUTF8;
  if (raw) cfmakeraw(&settings);
  if (tcsetattr(terminal.get(), TCSANOW, &settings) < 0) return -errno;
  fds.data[0] = controller.release();
  fds.data[1] = terminal.release();
  return ownBoth(thread, fds, 0);
}

int openDevice(Thread& thread, const std::string& path, bool read, bool write) {
  int access = !write ? O_RDONLY : read ? O_RDWR : O_WRONLY;
  int fd;
  do {
    fd = orErrno(open(path.c_str(), access | kDeviceFlags));
  } while (fd == -EINTR);
  notePort(fd);
  return thread.own(fd);
}

int setNonblocking(Thread&, int fd, bool on) {
  int flags = fcntl(fd, F_GETFL);
  return orErrno(flags < 0 ? flags : fcntl(fd, F_SETFL, on ? flags | O_NONBLOCK : flags & ~O_NONBLOCK));
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<makePipe>("pipe");
  exports.function<makePty>("pty");
  exports.function<openDevice>("open");
  exports.function<setNonblocking>("setNonblocking");
});
