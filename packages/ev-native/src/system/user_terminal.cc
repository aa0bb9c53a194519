#include "system/user_terminal.h"

#include <asm/termbits.h>
#include <fcntl.h>
#include <sys/ioctl.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <mutex>

#include "system/terminal.h"
#include "system/unique_fd.h"

namespace {

std::mutex lock;
// Whether `original` is to be put back. A signal handler reads these three, and so takes no lock.
std::atomic<bool> changed;
termios2 original;
termios2 latest;
struct sigaction nodeActions[NSIG];

bool isSame(const termios2& one, const termios2& other) { return std::memcmp(&one, &other, sizeof one) == 0; }

bool isUserTerminal(int fd) {
  pid_t session = 0;
  return ioctl(fd, TIOCGSID, &session) == 0 && session == getsid(0);
}

// A destructor runs after every `atexit` function, and so after Node has restored what it knows of.
[[gnu::destructor]] void restore() {
  if (!changed || isUserTerminal(STDIN_FILENO) || isUserTerminal(STDOUT_FILENO) || isUserTerminal(STDERR_FILENO)) {
    return;
  }
  UniqueFd terminal(open("/dev/tty", O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  termios2 now{};
  if (!terminal || loadLine(terminal.get(), now) < 0) return;
  // Whoever had made it raw before us, such as node:tty, has put back something older.
  if (!(original.c_lflag & ICANON) && !isSame(now, latest)) return;
  // A job in the background would be stopped, and never end.
  sigset_t stop;
  sigemptyset(&stop);
  sigaddset(&stop, SIGTTOU);
  pthread_sigmask(SIG_BLOCK, &stop, nullptr);
  storeLine(terminal.get(), original);
}

// Where the signal is fatal, Node's handler leaves the default action and raises it again. That takes effect when
// this returns.
void onSignal(int signum, siginfo_t* info, void* context) {
  int error = errno;
  const struct sigaction& nodes = nodeActions[signum];
  if (nodes.sa_flags & SA_SIGINFO) {
    nodes.sa_sigaction(signum, info, context);
  } else {
    nodes.sa_handler(signum);
  }
  struct sigaction now {};
  if (sigaction(signum, nullptr, &now) == 0 && now.sa_handler == SIG_DFL) restore();
  errno = error;
}

void followNodeHandler(int signum) {
  struct sigaction action {};
  if (sigaction(signum, nullptr, &action) < 0 || action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) return;
  // Node's own handlers of SIGINT and SIGTERM run once. Any other is a listener's, and ends nothing.
  if (nodeActions[signum].sa_handler || (signum != SIGSEGV && !(action.sa_flags & SA_RESETHAND))) return;
  nodeActions[signum] = action;
  action.sa_sigaction = onSignal;
  action.sa_flags |= SA_SIGINFO;
  sigaction(signum, &action, nullptr);
}

}  // namespace

void rememberUserTerminal(int fd, const termios2& next) {
  if (!isUserTerminal(fd)) return;
  // A runtime that ends by `quick_exit` runs no destructor.
  [[maybe_unused]] static const int registered = at_quick_exit(restore);
  std::lock_guard guard(lock);
  if (!changed && loadLine(fd, original) < 0) return;
  latest = next;
  changed = !isSame(original, next);
  for (int signum : {SIGINT, SIGTERM, SIGSEGV}) followNodeHandler(signum);
}

void guardUserTerminal(int signum) {
  std::lock_guard guard(lock);
  if (changed && (signum == SIGINT || signum == SIGTERM)) followNodeHandler(signum);
}
