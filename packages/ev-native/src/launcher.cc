// ev-launcher, a program of its own. Node runs nothing of ours between fork and exec, so `spawnPty` starts this, with
// the terminal as its standard descriptors. It makes that the controlling terminal, and becomes the program.
//
//   ev-launcher UID GID FILE ARGV0 [ARGUMENT...]     an empty id stays as it is
//
// Each variable of the program comes with kVariablePrefix before its name, so that one such as LD_PRELOAD does not
// act on the launcher, which may have more privileges. lib/system/launcher.ts is the other side.
#include <dirent.h>
#include <fcntl.h>
#include <grp.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

constexpr char kVariablePrefix = '_';
constexpr int kReportFd = 3;

enum Argument { kUid = 1, kGid, kFile, kProgramName };
enum Step : uint8_t { kReady, kTakeTerminal, kSetGid, kSetUid, kCheckFile };

// The parent waits for these two bytes, and then for the exec to close the pipe.
void report(Step step, int error) {
  const uint8_t message[] = {step, static_cast<uint8_t>(error)};
  if (write(kReportFd, message, sizeof message) < 0) _exit(1);
}

void require(Step step, int result) {
  if (result >= 0) return;
  report(step, errno);
  _exit(1);
}

uint32_t numberIn(const char* digits) {
  uint32_t number = 0;
  for (; *digits >= '0' && *digits <= '9'; digits++) number = number * 10 + (*digits - '0');
  return number;
}

void changeUser(const char* uid, const char* gid) {
  if (!*uid && !*gid) return;
  // Both take a privilege, which a caller who names its own ids need not have. The owner can open the terminal again.
  setgroups(0, nullptr);
  [[maybe_unused]] int ignored = *uid ? fchown(STDIN_FILENO, numberIn(uid), -1) : 0;
  if (*gid) require(kSetGid, setgid(numberIn(gid)));
  if (*uid) require(kSetUid, setuid(numberIn(uid)));
}

// Other addons, and whoever started Node, may have left descriptors without close-on-exec.
void closeInherited() {
#ifdef SYS_close_range
  if (syscall(SYS_close_range, kReportFd + 1, ~0U, 0) == 0) return;
#endif
  DIR* folder = opendir("/proc/self/fd");
  if (!folder) return;
  while (const dirent* entry = readdir(folder)) {
    int fd = static_cast<int>(numberIn(entry->d_name));
    if (fd > kReportFd && fd != dirfd(folder)) close(fd);
  }
  closedir(folder);
}

void unwrapVariables(char** variables) {
  char** kept = variables;
  for (; *variables; variables++) {
    if (**variables == kVariablePrefix) *kept++ = *variables + 1;
  }
  *kept = nullptr;
}

bool isText(const char* file) {
  char head[128];
  int fd = open(file, O_RDONLY | O_CLOEXEC);
  ssize_t size = fd < 0 ? -1 : read(fd, head, sizeof head);
  return size >= 0 && !memchr(head, '\0', size);
}

}  // namespace

int main(int argc, char** argv, char** variables) {
  if (argc <= kProgramName) return 2;
  char* file = argv[kFile];
  // It fails where the runtime has done so already.
  setsid();
  require(kTakeTerminal, ioctl(STDIN_FILENO, TIOCSCTTY, 0));
  closeInherited();
  changeUser(argv[kUid], argv[kGid]);
  require(kCheckFile, access(file, X_OK));
  fcntl(kReportFd, F_SETFD, FD_CLOEXEC);
  report(kReady, 0);

  unwrapVariables(variables);
  execve(file, argv + kProgramName, variables);
  int error = errno;
  // As for execvp, a script without a #! line is the shell's.
  if (error == ENOEXEC && isText(file)) {
    static char shell[] = "/bin/sh";
    argv[kFile] = shell;
    argv[kProgramName] = file;
    execve(shell, argv + kFile, variables);
  }
  dprintf(STDERR_FILENO, "%s: %s\n", file, strerror(error));
  _exit(error == ENOENT ? 127 : 126);
}
