// Stream sockets. An address is the bytes of a numeric host with a port, or of a path with port -1.
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <uv.h>

#include <cstring>

#include "system/binding.h"
#include "system/unique_fd.h"

namespace {

struct Address {
  union {
    sockaddr any;
    sockaddr_in v4;
    sockaddr_in6 v6;
    sockaddr_un local{};
  };
  socklen_t size = sizeof(sockaddr_un);

  int parse(const std::string& name, int port) {
    if (port < 0) {
      if (name.size() >= sizeof local.sun_path) return -ENAMETOOLONG;
      local.sun_family = AF_UNIX;
      std::memcpy(local.sun_path, name.data(), name.size());
      size = offsetof(sockaddr_un, sun_path) + name.size();
      return 0;
    }
    if (name.find(':') == std::string::npos) {
      size = sizeof v4;
      return uv_ip4_addr(name.c_str(), port, &v4);
    }
    size = sizeof v6;
    return uv_ip6_addr(name.c_str(), port, &v6);
  }

  int openSocket() const { return socket(any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0); }
};

int setOption(int fd, int level, int option, int value) { return setsockopt(fd, level, option, &value, sizeof value); }

int makeSocketpair(Thread& thread, Span<int> fds) {
  if (fds.size < 2) return -EINVAL;
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, fds.data) < 0) return -errno;
  thread.own(fds.data[0]);
  thread.own(fds.data[1]);
  return 0;
}

int listenOn(Thread& thread, const std::string& name, int port, int backlog, bool reusePort) {
  Address address;
  if (int error = address.parse(name, port)) return error;
  UniqueFd fd(address.openSocket());
  if (!fd || setOption(fd.get(), SOL_SOCKET, SO_REUSEADDR, 1) < 0) return -errno;
  if (reusePort && setOption(fd.get(), SOL_SOCKET, SO_REUSEPORT, 1) < 0) return -errno;
  if (bind(fd.get(), &address.any, address.size) < 0 || listen(fd.get(), backlog) < 0) return -errno;
  return thread.own(fd.release());
}

int connectTo(Thread& thread, const std::string& name, int port) {
  Address address;
  if (int error = address.parse(name, port)) return error;
  UniqueFd fd(address.openSocket());
  if (!fd || (connect(fd.get(), &address.any, address.size) < 0 && errno != EINPROGRESS)) return -errno;
  return thread.own(fd.release());
}

int acceptFrom(Thread& thread, int listener) {
  for (;;) {
    int fd = orErrno(accept4(listener, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
    // A connection that died in the queue says nothing about the listener or the next one.
    if (fd != -ECONNABORTED && fd != -EPROTO && fd != -EINTR) return thread.own(fd);
  }
}

int socketError(Thread&, int fd) {
  int error = 0;
  socklen_t size = sizeof error;
  return getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size) < 0 ? -errno : -error;
}

// Returns the port, and writes the host as a C string.
int socketAddress(Thread&, int fd, bool peer, Bytes host) {
  Address address;
  if ((peer ? getpeername : getsockname)(fd, &address.any, &address.size) < 0) return -errno;
  if (address.any.sa_family != AF_INET && address.any.sa_family != AF_INET6) return -EAFNOSUPPORT;
  bool v4 = address.any.sa_family == AF_INET;
  int error = v4 ? uv_ip4_name(&address.v4, host.data, host.size) : uv_ip6_name(&address.v6, host.data, host.size);
  return error ? error : ntohs(v4 ? address.v4.sin_port : address.v6.sin6_port);
}

int setNoDelay(Thread&, int fd, bool on) {
  int result = orErrno(setOption(fd, IPPROTO_TCP, TCP_NODELAY, on));
  return result == -ENOTSOCK || result == -EOPNOTSUPP || result == -ENOPROTOOPT ? 0 : result;
}

int shutdownWrites(Thread&, int fd) { return orErrno(shutdown(fd, SHUT_WR)); }

}  // namespace

void exportSockets(Exports& exports) {
  exports.function<makeSocketpair>("socketpair");
  exports.function<listenOn>("listen");
  exports.function<connectTo>("connect");
  exports.function<acceptFrom>("accept");
  exports.function<socketError>("socketError");
  exports.function<socketAddress>("socketAddress");
  exports.function<setNoDelay>("setNoDelay");
  exports.function<shutdownWrites>("shutdown");
}
