// What can be known of Node's own loop.
#include <uv.h>

#include "system/binding.h"

namespace {

int nodeIteration(Thread& thread) {
  uv_loop_t* loop = nullptr;
  uv_metrics_t metrics{};
  if (napi_get_uv_event_loop(thread.napi(), &loop) == napi_ok) uv_metrics_info(loop, &metrics);
  return static_cast<int>(metrics.loop_count & 0x3fffffff);
}

}  // namespace

static const Exporter kExporter([](Exports& exports) { exports.function<nodeIteration>("nodeIteration"); });
