// Preloaded into a process, makes a call of inotify fail while an environment variable of its name holds an errno.
#include <sys/inotify.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

static bool fails(const char* name) {
  const char* error = std::getenv(name);
  if (error) errno = std::atoi(error);
  return error;
}

extern "C" int inotify_init1(int flags) noexcept {
  return fails("inotify_init1") ? -1 : syscall(SYS_inotify_init1, flags);
}

extern "C" int inotify_add_watch(int fd, const char* path, uint32_t mask) noexcept {
  return fails("inotify_add_watch") ? -1 : syscall(SYS_inotify_add_watch, fd, path, mask);
}
