// A read of 0 is the end of input only where the kernel means that:
//
// clang-format off
//   kind                  a read of 0 means                     the end is
//   stream socket         the end                               0, unless an error has ended the connection
//   file, /dev/null       the end                               0
//   pipe, FIFO            no writer, perhaps none yet           0 with POLLHUP, set once a writer has come and gone
//   terminal, canonical   the EOF character, or a hang-up       0
//   terminal, otherwise   no input under MIN = 0, or a hang-up  0 with POLLHUP
//   a pty's controller    (never 0)                             EIO twice in a row, with POLLHUP
//   datagram socket       an empty datagram                     EAGAIN with POLLRDHUP, after a shutdown
//   seqpacket socket      an empty packet, or the end           0 where no packet is queued
//   eventfd and kin       (never 0)                             none
// clang-format on
#include "system/readiness.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/vfs.h>
#include <termios.h>
#include <unistd.h>

#include <string_view>

#include "system/binding.h"
#include "system/file_identity.h"
#include "system/sockets/kept_errors.h"
#include "system/sockets/options.h"

namespace {

// Whether the socket, from which a peek has just got 0 bytes, has a message. Only a message has a timestamp, and
// the kernel reports that there was no room for one.
bool hasEmptyMessage(int fd) {
  int before = 0;
  int on = 1;
  socklen_t size = sizeof before;
  getsockopt(fd, SOL_SOCKET, SO_TIMESTAMP, &before, &size);
  msghdr message{};
  auto stamped = [&] { return recvmsg(fd, &message, MSG_PEEK | MSG_DONTWAIT) == 0 && message.msg_flags & MSG_CTRUNC; };
  if (stamped()) return true;
  if (before || setsockopt(fd, SOL_SOCKET, SO_TIMESTAMP, &on, sizeof on) < 0) return false;
  bool found = stamped();
  setsockopt(fd, SOL_SOCKET, SO_TIMESTAMP, &before, sizeof before);
  return found;
}

// The index of the name in lib/system/readiness.ts.
enum Kind { kPipe, kStream, kDatagram, kPacket, kTerminal, kFile, kDevice, kRecords };

int kindOfSocket(Thread& thread, int fd) {
  int type = learnSocketType(thread, fd);
  if (type < 0) return type;
  return type == SOCK_STREAM ? kStream : type == SOCK_SEQPACKET ? kPacket : kDatagram;
}

// Whether a read of this device gives one packet or report, and drops what does not fit without a word.
bool cutsRecords(dev_t device) {
  if (device == makedev(10, 200)) return true;  // /dev/net/tun
  std::string link =
      "/sys/dev/char/" + std::to_string(major(device)) + ':' + std::to_string(minor(device)) + "/subsystem";
  char target[256];
  std::string_view path(target, std::max<ssize_t>(readlink(link.c_str(), target, sizeof target), 0));
  std::string_view name = path.substr(path.rfind('/') + 1);
  return name == "hidraw" || name == "macvtap" || name == "ipvtap";
}

int kindOf(Thread& thread, int fd) {
  struct stat status;
  if (fstat(fd, &status) < 0) return -errno;
  thread.notSocket(fd) = !S_ISSOCK(status.st_mode);
  if (S_ISSOCK(status.st_mode)) return kindOfSocket(thread, fd);
  // In packet mode, a pipe keeps its writes apart.
  if (S_ISFIFO(status.st_mode)) return fcntl(fd, F_GETFL) & O_DIRECT ? kDevice : kPipe;
  // A terminal that has been hung up answers EIO.
  if (S_ISCHR(status.st_mode))
    return isatty(fd) || errno == EIO ? kTerminal : cutsRecords(status.st_rdev) ? kRecords : kDevice;
  // On a file system with no blocks, such as /sys, each write is a command.
  struct statfs system;
  bool stores = S_ISBLK(status.st_mode) || (fstatfs(fd, &system) == 0 && system.f_blocks > 0);
  return stores ? kFile : kDevice;
}

int identityOf(Thread&, int fd) {
  struct stat status;
  return fstat(fd, &status) < 0 ? -errno : FileIdentity(fd, status).digest();
}

// How many bytes a terminal must have before it polls as readable.
int terminalThreshold(Thread&, int fd) {
  termios settings;
  unsigned number;
  // A pty's controller answers with the settings of its other side.
  if (tcgetattr(fd, &settings) < 0 || ioctl(fd, TIOCGPTN, &number) == 0) return 1;
  return settings.c_lflag & ICANON || settings.c_cc[VTIME] > 0 ? 1 : settings.c_cc[VMIN];
}

int conditions(Thread&, int fd) { return conditionsOf(fd); }
int messageSize(Thread&, int fd) { return nextMessageSize(fd); }

}  // namespace

int conditionsOf(int fd) {
  pollfd entry{fd, POLLIN | POLLOUT | POLLRDHUP, 0};
  const timespec noWait{};
  // Not poll(), which the linker takes for libev's.
  while (ppoll(&entry, 1, &noWait, nullptr) < 0 && errno == EINTR) continue;
  return entry.revents;
}

int explainEmptyRead(int fd, int result) {
  struct stat status;
  if (fstat(fd, &status) < 0) return -errno;
  // A writer may have come, written and gone since the read.
  if (S_ISFIFO(status.st_mode)) return (conditionsOf(fd) & (POLLHUP | POLLIN)) == POLLHUP ? 0 : -EAGAIN;
  if (!S_ISCHR(status.st_mode)) return result;
  termios settings;
  bool live = tcgetattr(fd, &settings) == 0;
  if (!live && errno != EIO) return result;
  if (conditionsOf(fd) & POLLHUP) return 0;
  return result == 0 && live && !(settings.c_lflag & ICANON) ? -EAGAIN : result;
}

int learnSocketType(Thread& thread, int fd) {
  int type = socketOption(fd, SOL_SOCKET, SO_TYPE);
  if (type < 0) return type;
  auto& hints = thread.learn(fd);
  hints.streamSocket = type == SOCK_STREAM;
  hints.messageSocket = !hints.streamSocket;
  return type;
}

int peekMessageSize(int fd) {
  constexpr int kFlags = MSG_PEEK | MSG_DONTWAIT;
  int size = orErrno(recv(fd, nullptr, 0, kFlags | MSG_TRUNC));
  if (size != 0) return withKeptError(fd, size);
  // CAN and other families ignore MSG_TRUNC, and count only what they have copied.
  char room[65536];
  return withKeptError(fd, orErrno(recv(fd, room, sizeof room, kFlags)));
}

int nextMessageSize(int fd) {
  int size = peekMessageSize(fd);
  if (size != 0 || !(conditionsOf(fd) & POLLRDHUP) || hasEmptyMessage(fd)) return size;
  int error = keptError(fd);
  return error ? error : kNoMoreMessages;
}

static const Exporter kExporter([](Exports& exports) {
  exports.function<kindOf>("kindOf");
  exports.function<identityOf>("identityOf");
  exports.function<conditions>("conditionsOf");
  exports.function<terminalThreshold>("terminalThreshold");
  exports.function<messageSize>("nextMessageSize");
});
