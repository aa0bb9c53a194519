// Making and connecting sockets.
#include <linux/tcp.h>
#include <poll.h>

#include "system/readiness.h"
#include "system/sockets/address.h"
#include "system/sockets/kept_errors.h"
#include "system/sockets/options.h"
#include "system/unique_fd.h"

namespace {

// `type` is an index into the types of socket.ts.
int flagsOf(uint32_t type) {
  constexpr int kTypes[] = {SOCK_STREAM, SOCK_DGRAM, SOCK_SEQPACKET};
  return kTypes[type % std::size(kTypes)] | SOCK_NONBLOCK | SOCK_CLOEXEC;
}

bool isDatagram(uint32_t type) { return flagsOf(type) == (SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC); }

int makeSocketpair(Thread& thread, Span<int> fds, uint32_t type) {
  if (fds.size < 2) return -EINVAL;
  if (socketpair(AF_UNIX, flagsOf(type), 0, fds.data) < 0) return -errno;
  thread.own(fds.data[0]);
  thread.own(fds.data[1]);
  return 0;
}

// An IPv6 socket also needs the IPv4 option: only that tells which address of ours stands behind a broadcast.
int askForPacketInfo(int fd, int family) {
  int error = family == AF_INET6 ? setSocketOption(fd, IPPROTO_IPV6, IPV6_RECVPKTINFO, 1) : 0;
  return error ? error : setSocketOption(fd, IPPROTO_IP, IP_PKTINFO, 1);
}

// A negative `ipv6Only` leaves the system's default.
int listenOn(Thread& thread, Bytes where, uint32_t type, int backlog, bool reusePort, int ipv6Only, bool packetInfo) {
  SocketAddress address;
  if (int error = address.assign(where)) return error;
  UniqueFd fd(socket(address.any.sa_family, flagsOf(type), 0));
  if (!fd) return -errno;
  // For UDP this option would let a second server take the port unnoticed.
  if (!isDatagram(type) && setSocketOption(fd.get(), SOL_SOCKET, SO_REUSEADDR, 1)) return -errno;
  if (reusePort && setSocketOption(fd.get(), SOL_SOCKET, SO_REUSEPORT, 1)) return -errno;
  bool restricts = ipv6Only >= 0 && address.any.sa_family == AF_INET6;
  if (restricts && setSocketOption(fd.get(), IPPROTO_IPV6, IPV6_V6ONLY, ipv6Only)) return -errno;
  if (int error = packetInfo ? askForPacketInfo(fd.get(), address.any.sa_family) : 0) return error;
  if (bind(fd.get(), &address.any, address.size) < 0) return -errno;
  if (!isDatagram(type) && listen(fd.get(), backlog) < 0) return -errno;
  return thread.own(fd.release());
}

// Makes a socket that can connect to the address.
int openSocket(Thread& thread, Bytes where, uint32_t type) {
  SocketAddress address;
  if (int error = address.assign(where)) return error;
  UniqueFd fd(socket(address.any.sa_family, flagsOf(type), 0));
  if (!fd) return -errno;
  // Without a name it could get no answer. Given only the family, the kernel picks one, as it picks a port for UDP.
  bool needsName = address.isUnix() && isDatagram(type);
  if (needsName && bind(fd.get(), &address.any, sizeof(sa_family_t)) < 0) return -errno;
  return thread.own(fd.release());
}

int connectSocket(Thread&, int fd, Bytes where) {
  SocketAddress address;
  if (int error = address.assign(where)) return error;
  int result = orErrno(connect(fd, &address.any, address.size));
  // Node 20 fills an abstract name up with null bytes, which makes it another name.
  if (result == -ECONNREFUSED && address.isUnix() && address.local.sun_path[0] == '\0') {
    result = orErrno(connect(fd, &address.any, sizeof address.local));
  }
  // An interrupted TCP connect goes on by itself; a Unix one has to be made again.
  if (result == -EINTR) return address.isUnix() ? -EAGAIN : 0;
  return result == -EINPROGRESS ? 0 : result;
}

// A TCP socket has no peer once both sides have ended it, as if it had been refused. The handshake counts as a byte.
bool wasConnected(int fd) {
  tcp_info info{};
  socklen_t size = sizeof info;
  if (getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &size) < 0) return false;
  return info.tcpi_bytes_acked > 0 || info.tcpi_bytes_received > 0;
}

// Where nothing listens on a local port, the kernel may pick that very port for the socket. Its SYN then meets itself.
bool isOwnPeer(int fd, const SocketAddress& peer) {
  if (!peer.isInet() || socketOption(fd, SOL_SOCKET, SO_TYPE) != SOCK_STREAM) return false;
  SocketAddress local;
  if (getsockname(fd, &local.any, &local.size) < 0 || local.v4.sin_port != peer.v4.sin_port) return false;
  if (peer.any.sa_family == AF_INET) return local.v4.sin_addr.s_addr == peer.v4.sin_addr.s_addr;
  return IN6_ARE_ADDR_EQUAL(&local.v6.sin6_addr, &peer.v6.sin6_addr);
}

// Leaves the socket like one that was refused. A plain close would keep the port from its server for a minute.
void disconnect(Thread&, int fd) {
  const sockaddr nobody{AF_UNSPEC, {}};
  // The reset leaves an error behind.
  if (connect(fd, &nobody, sizeof nobody) == 0) socketOption(fd, SOL_SOCKET, SO_ERROR);
}

constexpr int kConnectedToItself = 1;

int socketError(Thread&, int fd) {
  if (int error = socketOption(fd, SOL_SOCKET, SO_ERROR)) return withKeptError(fd, -std::abs(error));
  SocketAddress peer;
  if (getpeername(fd, &peer.any, &peer.size) == 0) return isOwnPeer(fd, peer) ? kConnectedToItself : 0;
  // The kernel tells an error once, and perhaps a read has had it.
  return errno == ENOTCONN && (conditionsOf(fd) & POLLHUP) && !wasConnected(fd) ? -ENOTCONN : 0;
}

int shutdownWrites(Thread&, int fd) { return orErrno(shutdown(fd, SHUT_WR)); }

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<makeSocketpair>("socketpair");
  exports.function<listenOn>("listen");
  exports.function<openSocket>("openSocket");
  exports.function<connectSocket>("connectSocket");
  exports.function<socketError>("socketError");
  exports.function<disconnect>("disconnect");
  exports.function<shutdownWrites>("shutdown");
});
