// Preloaded, it makes every other read of a pty's controller answer EIO. The kernel does that now and then, when the
// terminal's last output and its close both come in the middle of a read.
#include <dlfcn.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>

extern "C" ssize_t read(int fd, void* buffer, size_t size) {
  static auto* const real = reinterpret_cast<decltype(&read)>(dlsym(RTLD_NEXT, "read"));
  static bool lied = false;
  unsigned number;
  if (ioctl(fd, TIOCGPTN, &number) < 0 || !(lied = !lied)) return real(fd, buffer, size);
  errno = EIO;
  return -1;
}
