// Asks about processes without reaping them, which is their owner's business.
#include <sched.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "system/binding.h"

#ifndef SYS_pidfd_open
#define SYS_pidfd_open 434
#endif

namespace {

// Returns a status as waitpid would give it, -EAGAIN if there is no news, or -ECHILD if the process is not
// our child or has been reaped. An exit is only looked at. A stop or continuation is taken, as libev takes it.
int childStatus(Thread&, int pid, bool traced) {
  siginfo_t info{};
  if (waitid(P_PID, pid, &info, WNOHANG | (traced ? WSTOPPED | WCONTINUED : WEXITED | WNOWAIT)) < 0) return -errno;
  if (info.si_pid == 0) return -EAGAIN;
  switch (info.si_code) {
    case CLD_EXITED: return W_EXITCODE(info.si_status, 0);
    case CLD_KILLED: return info.si_status;
    case CLD_DUMPED: return info.si_status | WCOREFLAG;
    case CLD_CONTINUED: return 0xffff;
    default: return W_STOPCODE(info.si_status);
  }
}

int pidfdOpen(Thread& thread, int pid) { return thread.own(orErrno(syscall(SYS_pidfd_open, pid, 0))); }

// Binds the calling thread.
int setAffinity(Thread&, uint32_t cpu) {
  if (cpu >= CPU_SETSIZE) return -EINVAL;
  cpu_set_t set;
  CPU_ZERO(&set);
  CPU_SET(cpu, &set);
  return orErrno(sched_setaffinity(0, sizeof set, &set));
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<childStatus>("childStatus");
  exports.function<pidfdOpen>("pidfdOpen");
  exports.function<setAffinity>("setAffinity");
});
