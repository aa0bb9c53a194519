// Terminals and serial ports. This uses the kernel's termios2, which takes any baud rate, and which cannot be
// declared beside the C library's <termios.h>.
#include <asm/termbits.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "system/binding.h"

namespace {

// Settings cross as an array of integers, in the order of SETTINGS in terminal.ts. Choices are numbered likewise.
enum Setting { kRaw, kEcho, kBaudRate, kDataBits, kParity, kStopBits, kFlowControl, kRows, kColumns, kSettings };
enum Parity { kNoParity, kEven, kOdd };
enum Flow { kNoFlow, kHardware, kSoftware };
constexpr int kLeave = -1;

constexpr std::array<tcflag_t, 4> kSizes{CS5, CS6, CS7, CS8};

// Other programs, stty among them, can read a rate back only if it is set by its constant.
constexpr std::pair<int, tcflag_t> kRates[] = {
    {50, B50},           {75, B75},           {110, B110},         {134, B134},         {150, B150},
    {200, B200},         {300, B300},         {600, B600},         {1200, B1200},       {1800, B1800},
    {2400, B2400},       {4800, B4800},       {9600, B9600},       {19200, B19200},     {38400, B38400},
    {57600, B57600},     {115200, B115200},   {230400, B230400},   {460800, B460800},   {500000, B500000},
    {576000, B576000},   {921600, B921600},   {1000000, B1000000}, {1152000, B1152000}, {1500000, B1500000},
    {2000000, B2000000}, {2500000, B2500000}, {3000000, B3000000}, {3500000, B3500000}, {4000000, B4000000}};

// All that can be set of a terminal. JavaScript keeps it as bytes.
struct State {
  termios2 line{};
  winsize size{};
  unsigned device = 0;

  int load(int fd) {
    if (ioctl(fd, TCGETS2, &line) < 0 || ioctl(fd, TIOCGWINSZ, &size) < 0) return -errno;
    // It only serves to tell terminals apart, and emulators lack it.
    if (ioctl(fd, TIOCGDEV, &device) < 0) device = 0;
    return 0;
  }

  bool copyFrom(Bytes bytes) { return bytes.size == sizeof *this && std::memcpy(this, bytes.data, sizeof *this); }
};

void assign(tcflag_t& flags, tcflag_t bits, bool on) { flags = on ? flags | bits : flags & ~bits; }

bool isRaw(const termios2& line) { return !(line.c_lflag & (ICANON | ISIG)); }

void setRaw(termios2& line, bool raw) {
  if (raw != isRaw(line)) assign(line.c_lflag, ECHO, !raw);
  assign(line.c_lflag, ICANON | ISIG | IEXTEN, !raw);
  if (!raw) {
    line.c_iflag |= BRKINT | ICRNL;
    line.c_oflag |= OPOST | ONLCR;
    return;
  }
  line.c_iflag &= ~(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IUCLC);
  // Every terminal starts with IXON alone, which swallows two byte values. With IXOFF, somebody has asked for it.
  if (!(line.c_iflag & IXOFF)) line.c_iflag &= ~IXON;
  line.c_oflag &= ~OPOST;
  line.c_lflag &= ~ECHONL;
  line.c_cflag |= CREAD;
  line.c_cc[VMIN] = 1;
  line.c_cc[VTIME] = 0;
}

void setBaudRate(termios2& line, int rate) {
  auto known = std::find_if(std::begin(kRates), std::end(kRates), [&](auto each) { return each.first == rate; });
  // With no input rate of its own, input follows output.
  line.c_cflag = (line.c_cflag & ~(CBAUD | CIBAUD)) | (known == std::end(kRates) ? BOTHER : known->second);
  line.c_ispeed = line.c_ospeed = rate;
}

void change(termios2& line, const int* to) {
  if (to[kRaw] != kLeave) setRaw(line, to[kRaw]);
  if (to[kEcho] != kLeave) assign(line.c_lflag, ECHO, to[kEcho]);
  if (to[kBaudRate] != kLeave) setBaudRate(line, to[kBaudRate]);
  if (to[kDataBits] != kLeave) line.c_cflag = (line.c_cflag & ~CSIZE) | kSizes[std::clamp(to[kDataBits], 5, 8) - 5];
  if (to[kParity] != kLeave) {
    assign(line.c_cflag, PARENB, to[kParity] != kNoParity);
    assign(line.c_cflag, PARODD, to[kParity] == kOdd);
    line.c_cflag &= ~CMSPAR;
  }
  if (to[kStopBits] != kLeave) assign(line.c_cflag, CSTOPB, to[kStopBits] == 2);
  if (to[kFlowControl] != kLeave) {
    assign(line.c_cflag, CRTSCTS, to[kFlowControl] == kHardware);
    assign(line.c_iflag, IXON | IXOFF, to[kFlowControl] == kSoftware);
    line.c_iflag &= ~IXANY;
  }
}

void describe(const State& state, int* settings) {
  const termios2& line = state.line;
  settings[kRaw] = isRaw(line);
  settings[kEcho] = (line.c_lflag & ECHO) != 0;
  settings[kBaudRate] = static_cast<int>(line.c_ospeed);
  settings[kDataBits] = 5 + (std::find(kSizes.begin(), kSizes.end(), line.c_cflag & CSIZE) - kSizes.begin());
  settings[kParity] = !(line.c_cflag & PARENB) ? kNoParity : line.c_cflag & PARODD ? kOdd : kEven;
  settings[kStopBits] = line.c_cflag & CSTOPB ? 2 : 1;
  settings[kFlowControl] = line.c_cflag & CRTSCTS ? kHardware : line.c_iflag & (IXON | IXOFF) ? kSoftware : kNoFlow;
  settings[kRows] = state.size.ws_row;
  settings[kColumns] = state.size.ws_col;
}

int readTerminal(Thread&, int fd, Span<int> settings, Bytes saved) {
  State state;
  if (settings.size < kSettings || saved.size != sizeof state) return -EINVAL;
  if (int error = state.load(fd)) return error;
  describe(state, settings.data);
  std::memcpy(saved.data, &state, sizeof state);
  return 0;
}

// At once: the other ways to set a terminal wait for its output.
int setLine(int fd, const termios2& line) {
  while (ioctl(fd, TCSETS2, &line) < 0) {
    if (errno != EINTR) return -errno;
  }
  return 0;
}

int changeLine(Thread&, int fd, Span<int> changes) {
  termios2 line{};
  if (changes.size < kSettings) return -EINVAL;
  if (ioctl(fd, TCGETS2, &line) < 0) return -errno;
  change(line, changes.data);
  return setLine(fd, line);
}

int restoreLine(Thread&, int fd, Bytes saved) {
  State state;
  return state.copyFrom(saved) ? setLine(fd, state.line) : -EINVAL;
}

int resize(Thread&, int fd, int rows, int columns) {
  winsize size{};
  if (ioctl(fd, TIOCGWINSZ, &size) < 0) return -errno;
  if (rows != kLeave) size.ws_row = rows;
  if (columns != kLeave) size.ws_col = columns;
  return orErrno(ioctl(fd, TIOCSWINSZ, &size));
}

// False too once the terminal has been hung up.
bool isSameTerminal(Thread&, int fd, Bytes saved) {
  State then;
  State now;
  return then.copyFrom(saved) && now.load(fd) == 0 && now.device == then.device;
}

// Writes the path of a pty's terminal as a C string.
int terminalPath(Thread&, int controller, Bytes path) {
  return path.size == 0 ? -EINVAL : -ptsname_r(controller, path.data, path.size);
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<readTerminal>("readTerminal");
  exports.function<changeLine>("changeLine");
  exports.function<restoreLine>("restoreLine");
  exports.function<resize>("resize");
  exports.function<isSameTerminal>("isSameTerminal");
  exports.function<terminalPath>("terminalPath");
  exports.constant("terminalStateSize", sizeof(State));
});
