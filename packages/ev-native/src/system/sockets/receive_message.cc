// Takes one message, with its address and descriptors. It never blocks, whatever the mode of the socket.
#include <unistd.h>

#include "system/sockets/address.h"
#include "system/sockets/control.h"

namespace {

// SCM_PIDFD, which older headers lack.
constexpr int kPidfdMessage = 4;

// What comes with the bytes of a message. receive-message.ts has the same layout.
struct Envelope {
  sockaddr_storage from;
  int32_t fromSize;
  int32_t truncated;
  int32_t fdCount;
  int32_t fds[kMostFds];
};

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
  exports.hotFunction<receiveMessage>("receiveMessage");
  exports.constant("envelopeBytes", sizeof(Envelope));
});
