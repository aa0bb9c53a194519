// Between addresses and their text. libuv's functions would drop a zone that they do not know, or that is a number.
#include "system/sockets/address.h"

#include <arpa/inet.h>
#include <net/if.h>

#include <charconv>

namespace {

int copyOut(const void* from, size_t size, Bytes to) {
  if (size > to.size) return -EINVAL;
  std::memcpy(to.data, from, size);
  return static_cast<int>(size);
}

int parseZone(const std::string& zone, uint32_t& index) {
  if (zone.empty()) return -EINVAL;
  if ((index = if_nametoindex(zone.c_str()))) return 0;
  int failure = errno;
  const char* end = zone.data() + zone.size();
  auto [stop, error] = std::from_chars(zone.data(), end, index);
  return error == std::errc() && stop == end ? 0 : -failure;
}

// Returns the size of the address, whose port is 0.
int parseHost(Thread&, const std::string& text, Bytes out) {
  if (text.find('\0') != std::string::npos) return -EINVAL;
  SocketAddress address;
  if (inet_pton(AF_INET, text.c_str(), &address.v4.sin_addr) == 1) {
    address.v4.sin_family = AF_INET;
    return copyOut(&address.v4, sizeof address.v4, out);
  }
  size_t mark = text.find('%');
  if (inet_pton(AF_INET6, text.substr(0, mark).c_str(), &address.v6.sin6_addr) != 1) return -EINVAL;
  address.v6.sin6_family = AF_INET6;
  if (mark != std::string::npos) {
    if (int error = parseZone(text.substr(mark + 1), address.v6.sin6_scope_id)) return error;
  }
  return copyOut(&address.v6, sizeof address.v6, out);
}

// Returns the length of the text.
int formatIpv6(Thread&, Bytes bytes, Bytes out) {
  sockaddr_in6 address;
  if (bytes.size < sizeof address) return -EINVAL;
  std::memcpy(&address, bytes.data, sizeof address);
  char host[INET6_ADDRSTRLEN];
  if (!inet_ntop(AF_INET6, &address.sin6_addr, host, sizeof host)) return -errno;
  std::string text = host;
  if (uint32_t zone = address.sin6_scope_id) {
    char name[IF_NAMESIZE];
    text += '%' + (if_indextoname(zone, name) ? name : std::to_string(zone));
  }
  return copyOut(text.data(), text.size(), out);
}

// Returns the size of the address.
int socketAddress(Thread&, int fd, bool peer, Bytes out) {
  SocketAddress address;
  if ((peer ? getpeername : getsockname)(fd, &address.any, &address.size) < 0) return -errno;
  return copyOut(&address.storage, address.size, out);
}

// The same for the IP address that a socket was told to connect to. Unlike getpeername, it answers after a failure.
int dialedAddress(Thread&, int fd, Bytes out) {
  SocketAddress address;
  // The option insists on the exact size, which is that of the socket's own address.
  if (getsockname(fd, &address.any, &address.size) < 0) return -errno;
  if (!address.isInet()) return -EAFNOSUPPORT;
  if (getsockopt(fd, SOL_SOCKET, SO_PEERNAME, &address.any, &address.size) < 0) return -errno;
  return copyOut(&address.storage, address.size, out);
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<parseHost>("parseHost");
  exports.function<formatIpv6>("formatIpv6");
  exports.function<socketAddress>("socketAddress");
  exports.function<dialedAddress>("dialedAddress");
});
