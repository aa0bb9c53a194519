// The system calls under lib/watchers/inotify.ts.
#include <sys/inotify.h>

#include "core/loop_binding.h"
#include "system/unique_fd.h"

namespace {

struct Inotify {
  UniqueFd fd;
};

int inotifyOpen(Services& loop) {
  auto inotify = loop.shared<Inotify>([&] {
    auto made = std::make_shared<Inotify>();
    // Closing an inotify descriptor blocks for milliseconds.
    loop.keep(made);
    return made;
  });
  if (!inotify->fd) inotify->fd.reset(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
  return orErrno(inotify->fd.get());
}

int inotifyAdd(Environment&, int fd, const std::string& path, uint32_t mask) {
  return orErrno(inotify_add_watch(fd, path.c_str(), mask));
}

int inotifyRead(Environment&, int fd, Bytes events) { return orErrno(read(fd, events.data, events.size)); }

void inotifyRemove(Environment&, int fd, int watch) { inotify_rm_watch(fd, watch); }

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<inotifyOpen>("inotifyOpen");
  exports.function<inotifyAdd>("inotifyAdd");
  exports.function<inotifyRead>("inotifyRead");
  exports.function<inotifyRemove>("inotifyRemove");
});
