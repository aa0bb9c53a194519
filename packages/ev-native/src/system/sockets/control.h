// The control messages that go with the bytes of a message. See cmsg(3).
#pragma once

#include <sys/socket.h>

// The kernel's SCM_MAX_FD.
constexpr size_t kMostFds = 253;

// With room for what an inherited socket may have asked for besides: credentials, a timestamp, a security label.
struct Control {
  alignas(cmsghdr) char bytes[CMSG_SPACE(kMostFds * sizeof(int)) + 1024];
};
