// The calls on a serial port that can wait for the device. Each runs on a thread of its own, and sends one message
// to a socket that JavaScript watches. The socket is closed when the job has let go of everything. To give a job up,
// JavaScript closes its own end.
#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/ttydefaults.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <map>
#include <mutex>

#include "system/background.h"
#include "system/binding.h"
#include "system/lingering.h"
#include "system/readiness.h"
#include "system/terminal.h"
#include "system/unique_fd.h"

namespace {

// The index of the system call in serial-jobs.ts.
enum Step { kOpen, kLock, kGetSettings, kSetSettings, kDrain };

struct Answer {
  int32_t result = 0;  // 0 or a negated errno
  int32_t step = kOpen;
  TerminalState before;
};

bool reply(int socket, Answer answer, int passed) {
  iovec part{&answer, sizeof answer};
  alignas(cmsghdr) char control[CMSG_SPACE(sizeof passed)] = {};
  msghdr message{};
  message.msg_iov = &part;
  message.msg_iovlen = 1;
  if (passed >= 0) {
    message.msg_control = control;
    message.msg_controllen = sizeof control;
    cmsghdr* header = CMSG_FIRSTHDR(&message);
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    header->cmsg_len = CMSG_LEN(sizeof passed);
    std::memcpy(CMSG_DATA(header), &passed, sizeof passed);
  }
  return sendmsg(socket, &message, MSG_NOSIGNAL) >= 0;
}

// Runs `job(socket)`, and returns the other end of that socket or a negated errno.
template <class Job>
int startJob(Thread& thread, Job job) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends) < 0) return -errno;
  UniqueFd ours(ends[0]);
  auto theirs = std::make_shared<UniqueFd>(ends[1]);
  int error = runInBackground([job = std::move(job), theirs = std::move(theirs)] { job(theirs->get()); });
  return error ? error : thread.own(ours.release());
}

using Changes = std::array<int, kSettings>;

// Not left to JavaScript: until this is done, the port echoes whatever the device sends.
Answer setUp(int fd, const Changes& changes, bool lock) {
  Answer answer;
  auto fails = [&](Step step, int result) {
    answer.step = step;
    answer.result = result;
    return result < 0;
  };
  if (fails(kGetSettings, answer.before.load(fd))) return answer;
  if (lock && fails(kLock, orErrno(flock(fd, LOCK_EX | LOCK_NB)))) return answer;
  // Of what the last program left, only the rate stays, and the changes replace that.
  termios2 line = answer.before.line;
  line.c_iflag = line.c_oflag = 0;
  line.c_lflag &= ECHOE | ECHOK | ECHOCTL | ECHOKE;  // these matter only to line editing
  line.c_cflag = (line.c_cflag & CBAUD) | CREAD;
  line.c_cc[VSTART] = CSTART;
  line.c_cc[VSTOP] = CSTOP;
  applyChanges(line, changes.data());
  if (fails(kSetSettings, setLine(fd, line))) return answer;
  // The last program may have suspended the output.
  ioctl(fd, TCXONC, TCOON);
  ioctl(fd, TCFLSH, TCIFLUSH);
  return answer;
}

std::mutex& turnOf(dev_t device) {
  // Never destroyed: jobs may still run while the process exits.
  static auto* const lock = new std::mutex;
  static auto* const turns = new std::map<dev_t, std::mutex>;
  std::lock_guard guard(*lock);
  return (*turns)[device];
}

void openPort(int socket, const std::string& path, const Changes& changes, bool lock) {
  auto isWanted = [&] { return !(conditionsOf(socket) & POLLHUP); };
  // The output of an earlier use goes out as it was set then.
  struct stat status {};
  if (stat(path.c_str(), &status) == 0) awaitLingering(status.st_rdev);
  if (!isWanted()) return;
  UniqueFd port(open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  if (!port) {
    reply(socket, {-errno, kOpen, {}}, -1);
    return;
  }
  if (dev_t device = serialDevice(port.get())) endLingering(device);
  // An open that is given up halfway must have dropped its lock before the next one asks for it.
  std::lock_guard turn(turnOf(status.st_rdev));
  Answer answer = isWanted() ? setUp(port.get(), changes, lock) : Answer{-ECANCELED, kOpen, {}};
  if (answer.result == 0 && reply(socket, answer, port.get())) return port.reset();
  if (answer.result == 0) answer.result = -errno;
  // Held output may have come with the port.
  if (unsentBytes(port.get()) > 0) lingerOn(port.release());
  port.reset();
  reply(socket, answer, -1);
}

int startOpen(Thread& thread, const std::string& path, Span<int> settings, bool lock) {
  Changes changes;
  if (settings.size < changes.size()) return -EINVAL;
  std::copy_n(settings.data, changes.size(), changes.begin());
  return startJob(thread, [=](int socket) { openPort(socket, path, changes, lock); });
}

// Only tcdrain asks a USB adapter whether its own buffer is empty. Nothing can interrupt it, so it is not used where
// flow control could make it last for ever. Returns 0 where there is nothing to ask.
int startDrain(Thread& thread, int fd) {
  termios2 line{};
  if (!isUsbAdapter(serialDevice(fd)) || ioctl(fd, TCGETS2, &line) < 0) return 0;
  if (line.c_cflag & CRTSCTS || line.c_iflag & IXON) return 0;
  auto port = std::make_shared<UniqueFd>(fcntl(fd, F_DUPFD_CLOEXEC, 3));
  if (!*port) return -errno;
  return startJob(thread, [port](int socket) {
    int result = orErrno(ioctl(port->get(), TCSBRK, 1));
    port->reset();
    reply(socket, {result, kDrain, {}}, -1);
  });
}

int unsent(Thread&, int fd) { return unsentBytes(fd); }

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<startOpen>("startOpen");
  exports.function<startDrain>("startDrain");
  exports.function<unsent>("unsentBytes");
});
