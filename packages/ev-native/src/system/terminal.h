// Terminals and serial ports. This uses the kernel's termios2, which takes any baud rate, and which cannot be
// declared beside the C library's <termios.h>.
#pragma once

#include <asm/termbits.h>
#include <sys/ioctl.h>

// Settings cross as an array of integers, in the order of SETTINGS in terminal-settings.ts. Choices are numbered
// likewise.
enum Setting {
  kRaw,
  kEcho,
  kBaudRate,
  kDataBits,
  kParity,
  kStopBits,
  kFlowControl,
  kHangUpOnClose,
  kIgnoreCarrier,
  kUtf8,
  kRows,
  kColumns,
  kSettings
};

// All that can be set of a terminal. JavaScript keeps it as bytes.
struct TerminalState {
  termios2 line{};
  winsize size{};
  unsigned device = 0;

  // Returns 0 or a negated errno.
  int load(int fd);
};

// Changes `line` as an array of kSettings integers says.
void applyChanges(termios2& line, const int* to);

// Sets a terminal at once, without waiting for its output. Returns 0 or a negated errno.
int setLine(int fd, const termios2& line);

// The bare requests, which a signal handler may make too. Each returns 0 or a negated errno.
int loadLine(int fd, termios2& line);
int storeLine(int fd, const termios2& line);
