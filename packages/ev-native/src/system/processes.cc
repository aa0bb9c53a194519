// Asks about processes without reaping them, which is their owner's business.
#include <sched.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>
#include <uv.h>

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

bool awaitsReaping(const uv_process_t* process) {
  const auto* head = &process->loop->process_handles;
  for (const auto* link = head->next; link != head; link = link->next) {
    if (link == &process->queue) return true;
  }
  return false;
}

// The status of a child that this thread's Node has reaped and not yet closed, or -ECHILD. What Node itself passes
// on lacks the core flag, and makes an exit with 0 of any signal that it has no name for.
int reapedStatus(Thread& thread, int pid) {
  struct Search {
    int pid;
    int status;
  } search{pid, -ECHILD};
  auto visit = [](uv_handle_t* handle, void* data) {
    auto& wanted = *static_cast<Search*>(data);
    if (wanted.status >= 0 || handle->type != UV_PROCESS || uv_is_closing(handle)) return;
    const auto* process = reinterpret_cast<uv_process_t*>(handle);
    if (process->pid == wanted.pid && !awaitsReaping(process)) wanted.status = process->status;
  };
  uv_loop_t* node;
  if (napi_get_uv_event_loop(thread.napi(), &node) == napi_ok) uv_walk(node, visit, &search);
  return search.status;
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
  exports.function<reapedStatus>("reapedStatus");
  exports.function<pidfdOpen>("pidfdOpen");
  exports.function<setAffinity>("setAffinity");
});
