#include "system/lingering.h"

#include <dirent.h>
#include <fcntl.h>
#include <linux/major.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <mutex>
#include <vector>

#include "system/background.h"
#include "system/binding.h"
#include "system/terminal.h"
#include "system/unique_fd.h"

namespace {

// In seconds.
constexpr double kClosingWait = 30;  // as the kernel's
constexpr double kPollInterval = 0.005;
constexpr double kSearchInterval = 1;
constexpr double kPromptClose = 0.02;

constexpr unsigned kUsbSerialMajor = 188;

// Follows the output of a port as it leaves.
class Output {
 public:
  explicit Output(int fd) : fd_(fd) {}

  // Looks again.
  bool isUnsent() {
    int unsent = unsentBytes(fd_);
    if (unsent != unsent_) sinceProgress_ = Stopwatch();
    unsent_ = unsent;
    return unsent > 0;
  }

  double stalledSeconds() const { return sinceProgress_.seconds(); }

  // Whether it should have moved by now. Nothing tells that flow control has stopped it.
  bool isHeld() const {
    // A driver's count falls by a whole transfer at a time. Those of cdc-acm are this long.
    constexpr int kLargestStep = 1280;
    constexpr int kFifoBytes = 64;
    constexpr double kBitsPerByte = 12;
    constexpr double kMargin = 0.25;
    termios2 line{};
    if (ioctl(fd_, TCGETS2, &line) < 0 || line.c_ospeed == 0) return true;
    return stalledSeconds() > kMargin + std::clamp(unsent_, kFifoBytes, kLargestStep) * kBitsPerByte / line.c_ospeed;
  }

 private:
  int fd_;
  int unsent_ = 0;
  Stopwatch sinceProgress_;
};

struct Port {
  int fd;  // -1 once it is being closed
  dev_t device;
  std::atomic<bool> held{false};
  std::atomic<bool> reopened{false};
  std::atomic<bool> closed{false};
};

struct Table {
  std::mutex lock;
  std::vector<std::shared_ptr<Port>> ports;
};

Table& table() {
  // Never destroyed: its threads still run while the process exits.
  static auto* const instance = new Table;
  return *instance;
}

template <class Predicate>
bool anyPort(Predicate predicate) {
  std::lock_guard guard(table().lock);
  return std::any_of(table().ports.begin(), table().ports.end(), [&](const auto& port) { return predicate(*port); });
}

// The descriptors of this process that are serial ports.
std::vector<int> openPorts() {
  std::vector<int> fds;
  DIR* folder = opendir("/proc/self/fd");
  if (!folder) return fds;
  while (const dirent* entry = readdir(folder)) {
    int fd = static_cast<int>(std::strtol(entry->d_name, nullptr, 10));
    if (entry->d_name[0] != '.' && serialDevice(fd)) fds.push_back(fd);
  }
  closedir(folder);
  return fds;
}

// Whether the program still has the device open, so that a close is not the last.
bool isInUse(dev_t device) {
  std::vector<int> fds = openPorts();
  return std::any_of(fds.begin(), fds.end(), [&](int fd) {
    return serialDevice(fd) == device && !anyPort([&](const Port& port) { return port.fd == fd; });
  });
}

void awaitOutput(Port& port) {
  Output output(port.fd);
  for (Stopwatch sinceSearch; !port.reopened && output.isUnsent(); pauseFor(kPollInterval)) {
    port.held = output.isHeld();
    if (sinceSearch.seconds() < kSearchInterval) continue;
    sinceSearch = Stopwatch();
    if (isInUse(port.device)) return;
    if (output.stalledSeconds() < kClosingWait) continue;
    ioctl(port.fd, TCFLSH, TCOFLUSH);
    return;
  }
}

void closePort(const std::shared_ptr<Port>& port) {
  std::unique_lock guard(table().lock);
  int fd = std::exchange(port->fd, -1);
  guard.unlock();
  close(fd);
  guard.lock();
  auto& ports = table().ports;
  ports.erase(std::find(ports.begin(), ports.end(), port));
  port->closed = true;
}

// Has another thread start to close `fd`. The end of the process kills that thread, which cuts the kernel's wait
// short. Unlike a flush, this drops nothing if another process has the port open too.
void abandon(int fd) {
  UniqueFd probe(open("/dev/null", O_RDONLY | O_CLOEXEC));
  if (!probe || runInBackground([fd] { close(fd); }) < 0) return;
  // Any call on `fd` itself could come to hold the last reference to the port, and do the waiting.
  for (Stopwatch waited; waited.seconds() < 1; pauseFor(kPollInterval)) {
    if (UniqueFd(fcntl(probe.get(), F_DUPFD_CLOEXEC, fd)).get() == fd) return;
  }
}

// As the process ends, output that moves gets its time, and output that is held back does not hold the process.
void abandonHeldPorts() {
  std::vector<std::pair<int, Output>> waiting;
  // Never unlocked, so that no port is closed twice.
  table().lock.lock();
  for (int fd : openPorts()) {
    if (fd > STDERR_FILENO) waiting.emplace_back(fd, Output(fd));
  }
  const Stopwatch waited;
  for (auto& [fd, output] : waiting) output.isUnsent();
  for (auto& [fd, output] : waiting) {
    int before = unsentBytes(fd);
    // If there comes to be more of it, another process is writing.
    while (output.isUnsent() && !output.isHeld() && unsentBytes(fd) <= before && waited.seconds() < kClosingWait) {
      before = unsentBytes(fd);
      pauseFor(kPollInterval);
    }
    if (output.isUnsent()) abandon(fd);
  }
}

int keep(Thread&, int fd) { return keepPort(fd); }
void lingerKept(Thread&, int kept) { lingerOn(kept); }

bool isLingering(Thread&) {
  return anyPort([](const Port&) { return true; });
}

}  // namespace

dev_t serialDevice(int fd) {
  struct stat status;
  termios2 line{};
  unsigned device = 0;
  if (fstat(fd, &status) < 0 || !S_ISCHR(status.st_mode) || ioctl(fd, TCGETS2, &line) < 0) return 0;
  // Not st_rdev, which for /dev/tty and /dev/ptmx does not say what is behind them.
  if (ioctl(fd, TIOCGDEV, &device) < 0 || major(device) == UNIX98_PTY_SLAVE_MAJOR) return 0;
  return device;
}

void notePort(int fd) {
  if (!serialDevice(fd)) return;
  [[maybe_unused]] static const int registered = std::atexit(abandonHeldPorts);
}

bool isUsbAdapter(dev_t device) { return major(device) == kUsbSerialMajor; }

int unsentBytes(int fd) {
  int queued = 0;
  if (ioctl(fd, TIOCOUTQ, &queued) < 0) return -errno;
  // A UART says whether its own buffer is empty. What an adapter's driver says of that may be long out of date.
  unsigned status = 0;
  bool inChip = queued == 0 && ioctl(fd, TIOCSERGETLSR, &status) == 0 && !(status & TIOCSER_TEMT);
  return inChip && !isUsbAdapter(serialDevice(fd)) ? 1 : queued;
}

int keepPort(int fd) { return serialDevice(fd) ? fcntl(fd, F_DUPFD_CLOEXEC, 3) : -1; }

void lingerOn(int kept) {
  if (kept < 0) return;
  notePort(kept);
  bool isIdle = unsentBytes(kept) <= 0;
  auto port = std::make_shared<Port>();
  port->fd = kept;
  port->device = serialDevice(kept);
  {
    std::lock_guard guard(table().lock);
    table().ports.push_back(port);
  }
  auto work = [port] {
    awaitOutput(*port);
    closePort(port);
  };
  if (runInBackground(work) < 0) closePort(port);
  // A port with nothing to send should be free for another program when `close` returns. That takes well under a
  // millisecond, unless an adapter is slow to answer.
  for (Stopwatch waited; isIdle && !port->closed && waited.seconds() < kPromptClose;) pauseFor(50e-6);
}

void awaitLingering(dev_t device) {
  auto isMoving = [&](const Port& port) { return port.device == device && !port.held; };
  for (Stopwatch waited; anyPort(isMoving) && waited.seconds() < kClosingWait;) pauseFor(kPollInterval);
}

void endLingering(dev_t device) {
  auto tell = [&](Port& port) {
    if (port.device == device) port.reopened = true;
    return port.device == device;
  };
  while (anyPort(tell)) pauseFor(kPollInterval);
}

static const Exporter kExporter([](Exports& exports) {
  exports.function<keep>("keepPort");
  exports.function<lingerKept>("lingerOn");
  exports.function<isLingering>("isLingering");
});
