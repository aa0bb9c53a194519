// Takes one message, with its address and descriptors. It never blocks, whatever the mode of the socket.
#include <unistd.h>

#include "system/lingering.h"
#include "system/sockets/address.h"
#include "system/sockets/control.h"
#include "system/sockets/kept_errors.h"

namespace {

// SCM_PIDFD, which older headers lack.
constexpr int kPidfdMessage = 4;

// What comes with the bytes of a message. receive-message.ts has the same layout.
struct Envelope {
  sockaddr_storage from;
  sockaddr_storage via;
  int32_t fromSize;
  int32_t viaSize;
  int32_t truncated;
  int32_t fdCount;
  int32_t fds[kMostFds];
};

template <class T>
T contentOf(const cmsghdr& header) {
  T content{};
  std::memcpy(&content, CMSG_DATA(&header), std::min(sizeof content, header.cmsg_len - CMSG_LEN(0)));
  return content;
}

void takeFds(Thread& thread, const cmsghdr& header, size_t most, Envelope& envelope) {
  bool passed = header.cmsg_type == SCM_RIGHTS;
  if (!passed && header.cmsg_type != kPidfdMessage) return;
  for (size_t offset = 0; CMSG_LEN(offset + sizeof(int)) <= header.cmsg_len; offset += sizeof(int)) {
    int fd;
    std::memcpy(&fd, CMSG_DATA(&header) + offset, sizeof fd);
    if (passed && static_cast<size_t>(envelope.fdCount) < most) {
      envelope.fds[envelope.fdCount++] = thread.own(fd);
    } else {
      int kept = keepPort(fd);
      close(fd);
      lingerOn(kept);
      envelope.truncated |= passed;
    }
  }
}

template <class T>
void setVia(const T& address, Envelope& envelope) {
  std::memcpy(&envelope.via, &address, sizeof address);
  envelope.viaSize = sizeof address;
}

// Our address that an IPv4 datagram was sent to, in the family of the socket. For a broadcast it is the interface's.
void takeVia(const in_pktinfo& info, Envelope& envelope) {
  // The datagram came before the option was set.
  if (info.ipi_spec_dst.s_addr == INADDR_ANY) return;
  if (envelope.from.ss_family == AF_INET) return setVia(sockaddr_in{AF_INET, 0, info.ipi_spec_dst, {}}, envelope);
  sockaddr_in6 mapped{};
  mapped.sin6_family = AF_INET6;
  mapped.sin6_addr.s6_addr32[2] = htonl(0xffff);
  mapped.sin6_addr.s6_addr32[3] = info.ipi_spec_dst.s_addr;
  setVia(mapped, envelope);
}

// The same for IPv6. Nothing can be sent from a group's address, and a mapped one may be a broadcast's.
void takeVia(const in6_pktinfo& info, Envelope& envelope) {
  if (IN6_IS_ADDR_MULTICAST(&info.ipi6_addr) || IN6_IS_ADDR_V4MAPPED(&info.ipi6_addr)) return;
  uint32_t zone = IN6_IS_ADDR_LINKLOCAL(&info.ipi6_addr) ? info.ipi6_ifindex : 0;
  setVia(sockaddr_in6{AF_INET6, 0, 0, info.ipi6_addr, zone}, envelope);
}

void takeControl(Thread& thread, msghdr& message, size_t mostFds, Envelope& envelope) {
  for (cmsghdr* header = CMSG_FIRSTHDR(&message); header; header = CMSG_NXTHDR(&message, header)) {
    auto is = [&](int level, int type) { return header->cmsg_level == level && header->cmsg_type == type; };
    if (header->cmsg_level == SOL_SOCKET) takeFds(thread, *header, mostFds, envelope);
    if (is(IPPROTO_IP, IP_PKTINFO)) takeVia(contentOf<in_pktinfo>(*header), envelope);
    if (is(IPPROTO_IPV6, IPV6_PKTINFO)) takeVia(contentOf<in6_pktinfo>(*header), envelope);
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
  if (size < 0) return {withKeptError(fd, size)};
  if (int error = size == 0 ? keptError(fd) : 0) return {error};

  envelope.fromSize = static_cast<int32_t>(message.msg_namelen);
  envelope.truncated = (message.msg_flags & (MSG_TRUNC | MSG_CTRUNC)) != 0;
  envelope.fdCount = 0;
  envelope.viaSize = 0;
  takeControl(thread, message, std::min<size_t>(mostFds, kMostFds), envelope);
  return {size};
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.hotFunction<receiveMessage>("receiveMessage");
  exports.constant("envelopeBytes", sizeof(Envelope));
});
