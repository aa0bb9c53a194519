// Sends one message, with its address and descriptors. It never blocks, whatever the mode of the socket.
#include "system/sockets/address.h"
#include "system/sockets/control.h"
#include "system/sockets/kept_errors.h"
#include "system/sockets/options.h"

namespace {

constexpr int kFlags = MSG_DONTWAIT | MSG_NOSIGNAL;

// Has `send` send to the sockaddr `to`, or to the socket's peer if that is empty.
template <class Send>
int sendingTo(int fd, Bytes to, Send send) {
  SocketAddress address;
  if (int error = to.size > 0 ? address.assign(to) : 0) return error;
  int result;
  do {
    result = orErrno(send(to.size > 0 ? &address.any : nullptr, static_cast<socklen_t>(to.size)));
  } while (result == -EINTR);
  return withKeptError(fd, result);
}

// Returns the byte count.
Shared<int32_t> sendTo(Thread&, int fd, Bytes bytes, Bytes to) {
  auto send = [&](sockaddr* name, socklen_t size) { return sendto(fd, bytes.data, bytes.size, kFlags, name, size); };
  return {sendingTo(fd, to, send)};
}

// `message.msg_control` is a Control, which has room for all that we add.
void addControl(msghdr& message, int level, int type, const void* data, size_t size) {
  auto* header = reinterpret_cast<cmsghdr*>(static_cast<char*>(message.msg_control) + message.msg_controllen);
  std::memset(header, 0, CMSG_SPACE(size));
  header->cmsg_level = level;
  header->cmsg_type = type;
  header->cmsg_len = CMSG_LEN(size);
  std::memcpy(CMSG_DATA(header), data, size);
  message.msg_controllen += CMSG_SPACE(size);
}

// Makes the message come from the host of the sockaddr `via`.
int addSource(msghdr& message, Bytes via) {
  SocketAddress source;
  if (int error = source.assign(via)) return error;
  if (source.any.sa_family == AF_INET) {
    in_pktinfo info{0, source.v4.sin_addr, {}};
    addControl(message, IPPROTO_IP, IP_PKTINFO, &info, sizeof info);
  } else {
    in6_pktinfo info{source.v6.sin6_addr, source.v6.sin6_scope_id};
    addControl(message, IPPROTO_IPV6, IPV6_PKTINFO, &info, sizeof info);
  }
  return 0;
}

// Like sendTo, with a source address or descriptors to pass.
Shared<int32_t> sendMessage(Thread&, int fd, Bytes bytes, Bytes to, Bytes via, Span<int> fds) {
  if (fds.size > kMostFds) return {-EINVAL};
  iovec part{bytes.data, bytes.size};
  Control control;
  msghdr message{};
  message.msg_iov = &part;
  message.msg_iovlen = 1;
  message.msg_control = control.bytes;
  if (int error = via.size > 0 ? addSource(message, via) : 0) return {error};
  if (fds.size > 0) addControl(message, SOL_SOCKET, SCM_RIGHTS, fds.data, fds.size * sizeof(int));
  return {sendingTo(fd, to, [&](sockaddr* name, socklen_t size) {
    msghdr addressed = message;
    addressed.msg_name = name;
    addressed.msg_namelen = size;
    return sendmsg(fd, &addressed, kFlags);
  })};
}

// 0 for a socket that passes no descriptors, 1 for one that passes them only with bytes, 2 for one that always does.
// The kernel drops them without an error where it cannot.
int passesFds(Thread&, int fd) {
  int domain = socketOption(fd, SOL_SOCKET, SO_DOMAIN);
  if (domain != AF_UNIX) return std::min(domain, 0);
  return socketOption(fd, SOL_SOCKET, SO_TYPE) == SOCK_STREAM ? 1 : 2;
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.hotFunction<sendTo>("sendTo");
  exports.hotFunction<sendMessage>("sendMessage");
  exports.function<passesFds>("passesFds");
});
