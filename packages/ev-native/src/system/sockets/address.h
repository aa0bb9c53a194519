#pragma once

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <cstring>

#include "system/binding.h"

// An address as the kernel takes and gives it.
struct SocketAddress {
  union {
    sockaddr any;
    sockaddr_in v4;
    sockaddr_in6 v6;
    sockaddr_un local;
    // The kernel ends a path of 108 bytes with a null byte, for which sockaddr_un has no room.
    sockaddr_storage storage{};
  };
  socklen_t size = sizeof storage;

  // `bytes` is a whole sockaddr, of any family.
  int assign(Bytes bytes) {
    if (bytes.size < sizeof(sa_family_t)) return -EINVAL;
    size = std::min(bytes.size, sizeof storage);
    std::memcpy(&storage, bytes.data, size);
    if (isUnix() && bytes.size > sizeof local) return -ENAMETOOLONG;
    return bytes.size > sizeof storage ? -EINVAL : 0;
  }

  bool isInet() const { return any.sa_family == AF_INET || any.sa_family == AF_INET6; }
  bool isUnix() const { return any.sa_family == AF_UNIX; }
};
