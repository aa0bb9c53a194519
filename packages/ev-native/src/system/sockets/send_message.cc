// Sends one message, with its address and descriptors. It never blocks, whatever the mode of the socket.
#include "system/sockets/address.h"
#include "system/sockets/control.h"
#include "system/sockets/options.h"

namespace {

int sendWith(int fd, Bytes bytes, SocketAddress* to, Span<int> fds) {
  iovec part{bytes.data, bytes.size};
  msghdr message{};
  message.msg_iov = &part;
  message.msg_iovlen = 1;
  if (to) {
    message.msg_name = &to->any;
    message.msg_namelen = to->size;
  }
  Control control;
  size_t size = fds.size * sizeof(int);
  std::memset(control.bytes, 0, CMSG_SPACE(size));
  message.msg_control = control.bytes;
  message.msg_controllen = CMSG_SPACE(size);
  cmsghdr* header = CMSG_FIRSTHDR(&message);
  header->cmsg_level = SOL_SOCKET;
  header->cmsg_type = SCM_RIGHTS;
  header->cmsg_len = CMSG_LEN(size);
  std::memcpy(CMSG_DATA(header), fds.data, size);
  return orErrno(sendmsg(fd, &message, MSG_DONTWAIT | MSG_NOSIGNAL));
}

// `name` is not looked at with a port below -1, nor `fdArray` unless it is a view. Returns the byte count.
Shared<int32_t> sendMessage(Thread& thread, int fd, Bytes bytes, int port, napi_value name, napi_value fdArray) {
  SocketAddress address;
  SocketAddress* to = port < -1 ? nullptr : &address;
  if (to) {
    Bytes nameBytes;
    if (!binding::read(thread.napi(), name, nameBytes)) return {-EINVAL};
    if (int error = to->assign(nameBytes, port)) return {error};
  }
  Span<int> fds;
  bool hasFds = binding::read(thread.napi(), fdArray, fds) && fds.size > 0;
  if (fds.size > kMostFds) return {-EINVAL};
  int result;
  do {
    result = hasFds ? sendWith(fd, bytes, to, fds)
                    : orErrno(sendto(fd, bytes.data, bytes.size, MSG_DONTWAIT | MSG_NOSIGNAL, to ? &to->any : nullptr,
                                     to ? to->size : 0));
  } while (result == -EINTR);
  return {result};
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
  exports.hotFunction<sendMessage>("sendMessage");
  exports.function<passesFds>("passesFds");
});
