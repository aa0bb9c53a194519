#pragma once

#include <sys/socket.h>

#include "system/binding.h"

// The value of an option that is an int and not negative, or a negated errno.
inline int socketOption(int fd, int level, int option) {
  int value = 0;
  socklen_t size = sizeof value;
  return getsockopt(fd, level, option, &value, &size) < 0 ? -errno : value;
}

inline int setSocketOption(int fd, int level, int option, int value) {
  return orErrno(setsockopt(fd, level, option, &value, sizeof value));
}
