// The system calls under lib/watchers/inotify.ts.
#include <sys/inotify.h>

#include "core/binding.h"

namespace {

int inotifyOpen(Loop& loop) {
  if (!loop.inotify()) loop.inotify().reset(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
  return orErrno(loop.inotify().get());
}

int inotifyAdd(Environment&, int fd, const std::string& path, uint32_t mask) {
  return orErrno(inotify_add_watch(fd, path.c_str(), mask));
}

void inotifyRemove(Environment&, int fd, int watch) { inotify_rm_watch(fd, watch); }

}  // namespace

void exportInotify(Exports& exports) {
  exports.function<inotifyOpen>("inotifyOpen");
  exports.function<inotifyAdd>("inotifyAdd");
  exports.function<inotifyRemove>("inotifyRemove");
}
