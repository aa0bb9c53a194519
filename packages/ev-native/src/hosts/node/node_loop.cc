// What can be known of Node's own loop.
#include "hosts/node/node_environment.h"
#include "system/binding.h"

namespace {

int nodeIteration(NodeEnvironment& environment) {
  uv_metrics_t metrics{};
  uv_metrics_info(environment.uvLoop(), &metrics);
  return static_cast<int>(metrics.loop_count & 0x3fffffff);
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
int reapedStatus(NodeEnvironment& environment, int pid) {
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
  uv_walk(environment.uvLoop(), visit, &search);
  return search.status;
}

}  // namespace

void NodeEnvironment::addExports(Exports& exports) {
  exports.function<nodeIteration>("nodeIteration");
  exports.function<reapedStatus>("reapedStatus");
}
