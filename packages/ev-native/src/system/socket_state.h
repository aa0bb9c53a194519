#pragma once

#include <poll.h>

// Which of `events`, and of hang-up and error, hold now. Not with poll(), which the linker gives to libev's backend.
inline short eventsNow(int fd, short events) {
  pollfd entry{fd, events, 0};
  timespec none{};
  return ppoll(&entry, 1, &none, nullptr) > 0 ? entry.revents : 0;
}
