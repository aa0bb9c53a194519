// Sockets of any family, and their options, by the kernel's numbers.
#include "system/guarded_copy.h"
#include "system/sockets/address.h"

namespace {

int makeSocket(Thread& thread, int family, int type, int protocol) {
  return thread.own(orErrno(socket(family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol)));
}

int bindSocket(Thread&, int fd, Bytes where) {
  SocketAddress address;
  if (int error = address.assign(where)) return error;
  return orErrno(bind(fd, &address.any, address.size));
}

// Returns the size that the kernel reports. It needs the guard: SO_GET_FILTER, for one, counts in units of 8 bytes.
int getOption(Thread&, int fd, int level, int name, Bytes value) {
  socklen_t size = std::min<size_t>(value.size, INT32_MAX);
  int result = withGuardedCopy(value, [&](char* copy) { return orErrno(getsockopt(fd, level, name, copy, &size)); });
  return result < 0 ? result : static_cast<int>(size);
}

int setOption(Thread&, int fd, int level, int name, Bytes value) {
  socklen_t size = std::min<size_t>(value.size, INT32_MAX);
  return withGuardedCopy(value, [&](char* copy) { return orErrno(setsockopt(fd, level, name, copy, size)); });
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<makeSocket>("socket");
  exports.function<bindSocket>("bind");
  exports.function<getOption>("getsockopt");
  exports.function<setOption>("setsockopt");
});
