// One message at a time, with its address and descriptors. Neither call blocks, whatever the mode of the socket.
#include <unistd.h>

#include "system/sockets/address.h"
#include "system/sockets/options.h"

namespace {

// The kernel's SCM_MAX_FD.
constexpr size_t kMostFds = 253;
// SCM_PIDFD, which older headers lack.
constexpr int kPidfdMessage = 4;

// With room for what an inherited socket may have asked for besides: credentials, a timestamp, a security label.
struct Control {
  alignas(cmsghdr) char bytes[CMSG_SPACE(kMostFds * sizeof(int)) + 1024];
};

// What comes with the bytes of a message. receive-message.ts has the same layout.
struct Envelope {
  sockaddr_storage from;
  int32_t fromSize;
  int32_t truncated;
  int32_t fdCount;
  int32_t fds[kMostFds];
};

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

void takeFds(Thread& thread, msghdr& message, size_t most, Envelope& envelope) {
  for (cmsghdr* header = CMSG_FIRSTHDR(&message); header; header = CMSG_NXTHDR(&message, header)) {
    bool passed = header->cmsg_type == SCM_RIGHTS;
    if (header->cmsg_level != SOL_SOCKET || !(passed || header->cmsg_type == kPidfdMessage)) continue;
    for (size_t offset = 0; CMSG_LEN(offset + sizeof(int)) <= header->cmsg_len; offset += sizeof(int)) {
      int fd;
      std::memcpy(&fd, CMSG_DATA(header) + offset, sizeof fd);
      if (passed && static_cast<size_t>(envelope.fdCount) < most) {
        envelope.fds[envelope.fdCount++] = thread.own(fd);
      } else {
        close(fd);
        envelope.truncated |= passed;
      }
    }
  }
}

// Returns the byte count.
Shared<int32_t> receiveMessage(Thread& thread, int fd, Bytes room, uint32_t mostBytes, uint32_t mostFds) {
  if (room.size < sizeof(Envelope) || reinterpret_cast<uintptr_t>(room.data) % alignof(Envelope)) return {-EINVAL};
  auto& envelope = *reinterpret_cast<Envelope*>(room.data);
  iovec part{room.data + sizeof envelope, std::min<size_t>(mostBytes, room.size - sizeof envelope)};
  Control control;
  msghdr message{};
  message.msg_name = &envelope.from;
  message.msg_namelen = sizeof envelope.from;
  message.msg_iov = &part;
  message.msg_iovlen = 1;
  message.msg_control = control.bytes;
  message.msg_controllen = sizeof control.bytes;
  int size;
  do {
    size = orErrno(recvmsg(fd, &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC));
  } while (size == -EINTR);
  if (size < 0) return {size};

  envelope.fromSize = static_cast<int32_t>(message.msg_namelen);
  envelope.truncated = (message.msg_flags & (MSG_TRUNC | MSG_CTRUNC)) != 0;
  envelope.fdCount = 0;
  takeFds(thread, message, std::min<size_t>(mostFds, kMostFds), envelope);
  return {size};
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.hotFunction<sendMessage>("sendMessage");
  exports.hotFunction<receiveMessage>("receiveMessage");
  exports.function<passesFds>("passesFds");
  exports.constant("envelopeBytes", sizeof(Envelope));
});
