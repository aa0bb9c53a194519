#include "system/terminal.h"

#include <linux/serial.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "system/binding.h"
#include "system/lingering.h"
#include "system/user_terminal.h"

namespace {

enum Parity { kNoParity, kEven, kOdd, kMark, kSpace };
// kKeys is the handling of Ctrl-S and Ctrl-Q that a terminal starts with. It reads as kSoftware.
enum Flow { kNoFlow, kHardware, kSoftware, kKeys };
constexpr int kLeave = -1;
// Some drivers of USB adapters claim to be a 16550, and give their index as its I/O port.
constexpr unsigned kLowestUartPort = 0x100;

constexpr std::array<tcflag_t, 4> kSizes{CS5, CS6, CS7, CS8};

// Other programs, stty among them, can read a rate back only if it is set by its constant.
constexpr std::pair<int, tcflag_t> kRates[] = {
    {50, B50},           {75, B75},           {110, B110},         {134, B134},         {150, B150},
    {200, B200},         {300, B300},         {600, B600},         {1200, B1200},       {1800, B1800},
    {2400, B2400},       {4800, B4800},       {9600, B9600},       {19200, B19200},     {38400, B38400},
    {57600, B57600},     {115200, B115200},   {230400, B230400},   {460800, B460800},   {500000, B500000},
    {576000, B576000},   {921600, B921600},   {1000000, B1000000}, {1152000, B1152000}, {1500000, B1500000},
    {2000000, B2000000}, {2500000, B2500000}, {3000000, B3000000}, {3500000, B3500000}, {4000000, B4000000}};

bool copyState(TerminalState& state, Bytes from) {
  return from.size == sizeof state && std::memcpy(&state, from.data, sizeof state);
}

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

void setParity(termios2& line, int parity) {
  assign(line.c_cflag, PARENB, parity != kNoParity);
  assign(line.c_cflag, PARODD, parity == kOdd || parity == kMark);
  assign(line.c_cflag, CMSPAR, parity == kMark || parity == kSpace);
  // A byte that fails the check is read as 0.
  assign(line.c_iflag, INPCK, parity != kNoParity);
  if (parity != kNoParity) line.c_iflag &= ~IGNPAR;
}

Parity parityOf(const termios2& line) {
  if (!(line.c_cflag & PARENB)) return kNoParity;
  if (line.c_cflag & CMSPAR) return line.c_cflag & PARODD ? kMark : kSpace;
  return line.c_cflag & PARODD ? kOdd : kEven;
}

void setFlowControl(termios2& line, int flow) {
  assign(line.c_cflag, CRTSCTS, flow == kHardware);
  assign(line.c_iflag, IXON, flow == kSoftware || flow == kKeys);
  assign(line.c_iflag, IXOFF, flow == kSoftware);
  line.c_iflag &= ~IXANY;
}

// The rate on the wire. A PC's UART divides its base rate by a whole number, but its driver reports the rate that
// was asked for. Other chips have fractional divisors or more clocks, so their base rate says nothing.
int wireRate(int fd, const termios2& line) {
  int asked = static_cast<int>(line.c_ospeed);
  serial_struct uart{};
  if (asked <= 0 || ioctl(fd, TIOCGSERIAL, &uart) < 0) return asked;
  bool isPlain = uart.type >= PORT_8250 && uart.type <= PORT_16750 && uart.io_type == SERIAL_IO_PORT;
  // With `setserial`, 38400 can stand for another rate.
  bool isAlias = asked == 38400 && uart.flags & ASYNC_SPD_MASK;
  if (!isPlain || uart.port < kLowestUartPort || isAlias || asked > uart.baud_base) return asked;
  return static_cast<int>(std::lround(uart.baud_base / std::round(static_cast<double>(uart.baud_base) / asked)));
}

void describe(int fd, const TerminalState& state, int* settings) {
  const termios2& line = state.line;
  settings[kRaw] = isRaw(line);
  settings[kEcho] = (line.c_lflag & ECHO) != 0;
  settings[kBaudRate] = wireRate(fd, line);
  settings[kDataBits] = 5 + (std::find(kSizes.begin(), kSizes.end(), line.c_cflag & CSIZE) - kSizes.begin());
  settings[kParity] = parityOf(line);
  settings[kStopBits] = line.c_cflag & CSTOPB ? 2 : 1;
  settings[kFlowControl] = line.c_cflag & CRTSCTS ? kHardware : line.c_iflag & (IXON | IXOFF) ? kSoftware : kNoFlow;
  settings[kHangUpOnClose] = (line.c_cflag & HUPCL) != 0;
  settings[kIgnoreCarrier] = (line.c_cflag & CLOCAL) != 0;
  settings[kUtf8] = (line.c_iflag & IUTF8) != 0;
  settings[kRows] = state.size.ws_row;
  settings[kColumns] = state.size.ws_col;
}

int readTerminal(Thread&, int fd, Span<int> settings, Bytes saved) {
  TerminalState state;
  if (settings.size < kSettings || saved.size != sizeof state) return -EINVAL;
  if (int error = state.load(fd)) return error;
  describe(fd, state, settings.data);
  std::memcpy(saved.data, &state, sizeof state);
  return 0;
}

int changeLine(Thread&, int fd, Span<int> changes) {
  termios2 line{};
  if (changes.size < kSettings) return -EINVAL;
  if (int error = loadLine(fd, line)) return error;
  applyChanges(line, changes.data);
  return setLine(fd, line);
}

int restoreLine(Thread&, int fd, Bytes saved) {
  TerminalState state;
  return copyState(state, saved) ? setLine(fd, state.line) : -EINVAL;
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
  TerminalState then;
  TerminalState now;
  return copyState(then, saved) && now.load(fd) == 0 && now.device == then.device;
}

// Writes the path of a terminal as a C string: for a pty's controller, that of its other side.
int terminalPath(Thread&, int fd, Bytes path) {
  if (path.size == 0) return -EINVAL;
  return ptsname_r(fd, path.data, path.size) == 0 ? 0 : -ttyname_r(fd, path.data, path.size);
}

}  // namespace

// An emulator such as qemu-user may know only the older requests. Their struct is termios2 without the two rates.
int loadLine(int fd, termios2& line) {
  if (ioctl(fd, TCGETS2, &line) == 0) return 0;
  if (errno != ENOSYS || ioctl(fd, TCGETS, &line) < 0) return -errno;
  auto isSet = [&](auto each) { return each.second == (line.c_cflag & CBAUD); };
  auto known = std::find_if(std::begin(kRates), std::end(kRates), isSet);
  line.c_ispeed = line.c_ospeed = known == std::end(kRates) ? 0 : known->first;
  return 0;
}

int storeLine(int fd, const termios2& line) {
  if (ioctl(fd, TCSETS2, &line) == 0) return 0;
  if (errno != ENOSYS || (line.c_cflag & CBAUD) == BOTHER) return -errno;
  return orErrno(ioctl(fd, TCSETS, &line));
}

int TerminalState::load(int fd) {
  if (int error = loadLine(fd, line)) return error;
  if (ioctl(fd, TIOCGWINSZ, &size) < 0) return -errno;
  // It only serves to tell terminals apart, and emulators lack it.
  if (ioctl(fd, TIOCGDEV, &device) < 0) device = 0;
  return 0;
}

void applyChanges(termios2& line, const int* to) {
  if (to[kRaw] != kLeave) setRaw(line, to[kRaw]);
  if (to[kEcho] != kLeave) assign(line.c_lflag, ECHO, to[kEcho]);
  if (to[kBaudRate] != kLeave) setBaudRate(line, to[kBaudRate]);
  if (to[kDataBits] != kLeave) line.c_cflag = (line.c_cflag & ~CSIZE) | kSizes[std::clamp(to[kDataBits], 5, 8) - 5];
  if (to[kParity] != kLeave) setParity(line, to[kParity]);
  if (to[kStopBits] != kLeave) assign(line.c_cflag, CSTOPB, to[kStopBits] == 2);
  if (to[kFlowControl] != kLeave) setFlowControl(line, to[kFlowControl]);
  if (to[kHangUpOnClose] != kLeave) assign(line.c_cflag, HUPCL, to[kHangUpOnClose]);
  if (to[kIgnoreCarrier] != kLeave) assign(line.c_cflag, CLOCAL, to[kIgnoreCarrier]);
  if (to[kUtf8] != kLeave) assign(line.c_iflag, IUTF8, to[kUtf8]);
}

int setLine(int fd, const termios2& line) {
  rememberUserTerminal(fd, line);
  notePort(fd);
  while (int error = storeLine(fd, line)) {
    if (error != -EINTR) return error;
  }
  return 0;
}

static const Exporter kExporter([](Exports& exports) {
  exports.function<readTerminal>("readTerminal");
  exports.function<changeLine>("changeLine");
  exports.function<restoreLine>("restoreLine");
  exports.function<resize>("resize");
  exports.function<isSameTerminal>("isSameTerminal");
  exports.function<terminalPath>("terminalPath");
  exports.constant("terminalStateSize", sizeof(TerminalState));
});
