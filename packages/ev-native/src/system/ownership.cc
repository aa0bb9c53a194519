// Duplicating, owning and closing descriptors.
#include <fcntl.h>
#include <sys/socket.h>

#include "system/binding.h"
#include "system/lingering.h"
#include "system/unique_fd.h"

namespace {

int duplicate(Thread& thread, int fd) { return thread.own(orErrno(fcntl(fd, F_DUPFD_CLOEXEC, 3))); }

void own(Thread& thread, int fd) { thread.takeOver(fd); }

void disown(Thread&, int fd) { Thread::disown(fd); }

// All of closing but the system call.
void letGo(Thread& thread, int fd) {
  thread.closing(fd);
  thread.forget(fd);
  Thread::disown(fd);
}

// Unlike /dev/null it can be polled, which libuv insists on should `process.stdin` read again.
int endedPipe() {
  int fds[2];
  if (pipe2(fds, O_CLOEXEC) < 0) return -1;
  close(fds[1]);
  return fds[0];
}

// Closes the file, but keeps the number taken: libuv aborts when it has been given one below 3.
int closeStandard(Thread& thread, int fd) {
  if (fcntl(fd, F_GETFD) < 0) return -errno;
  UniqueFd nothing(fd == STDIN_FILENO ? endedPipe() : open("/dev/null", O_WRONLY | O_CLOEXEC));
  if (!nothing) return -errno;
  letGo(thread, fd);
  int kept = keepPort(fd);
  int result = dup2(nothing.get(), fd) < 0 ? -errno : 0;
  lingerOn(kept);
  return result;
}

// What `closeDescriptor` leaves for JavaScript to do.
enum Rest { kNothing, kCloseThroughFs, kClosePort };

int closeDescriptor(Thread& thread, int fd) {
  if (fd <= STDERR_FILENO) return closeStandard(thread, fd);
  letGo(thread, fd);
  linger waits{};
  socklen_t size = sizeof waits;
  if (getsockopt(fd, SOL_SOCKET, SO_LINGER, &waits, &size) < 0) {
    if (errno == EBADF && fcntl(fd, F_GETFD) < 0) return -EBADF;
    if (serialDevice(fd)) return kClosePort;
    // Anything but a socket may be from `fs.open`, and a worker would close that number again when it ends.
    if (thread.isWorker()) return kCloseThroughFs;
  } else if (waits.l_onoff && waits.l_linger > 0) {
    // With a positive linger, close waits even on a non-blocking socket. Without, the kernel sends the rest just the
    // same.
    waits.l_onoff = 0;
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &waits, size);
  }
  return close(fd) < 0 && errno != EINTR ? -errno : kNothing;
}

// Opens the number `fd`, if it is free.
bool occupy(Thread&, int fd) {
  UniqueFd null(open("/dev/null", O_RDONLY | O_CLOEXEC));
  if (null && null.get() != fd) null.reset(fcntl(null.get(), F_DUPFD_CLOEXEC, fd));
  return null && null.get() == fd && null.release() == fd;
}

bool isWorker(Thread& thread) { return thread.isWorker(); }

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<duplicate>("duplicate");
  exports.function<own>("own");
  exports.function<disown>("disown");
  exports.function<letGo>("letGo");
  exports.function<closeDescriptor>("close");
  exports.function<occupy>("occupy");
  exports.function<isWorker>("isWorker");
  exports.constant("closeThroughFs", kCloseThroughFs);
});
