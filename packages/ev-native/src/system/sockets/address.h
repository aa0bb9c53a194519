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

  // With a negative port, `name` is a path. Otherwise it is what `parseHost` made of a host.
  int assign(Bytes name, int port) {
    if (port < 0) {
      if (name.size > sizeof local.sun_path) return -ENAMETOOLONG;
      if (name.size == 0) return -EINVAL;
      local.sun_family = AF_UNIX;
      std::memcpy(local.sun_path, name.data, name.size);
      size = offsetof(sockaddr_un, sun_path) + name.size;
      return 0;
    }
    if (name.size != sizeof v4 && name.size != sizeof v6) return -EINVAL;
    std::memcpy(&storage, name.data, name.size);
    size = name.size;
    (any.sa_family == AF_INET ? v4.sin_port : v6.sin6_port) = htons(port);
    return 0;
  }
};
