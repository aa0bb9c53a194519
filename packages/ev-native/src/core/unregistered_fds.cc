#include "core/unregistered_fds.h"

#include "core/wrapped.h"

int UnregisteredFds::poll(int epoll, epoll_event* ready, int capacity) {
  int count = 0;
  for (auto entry = events_.begin(); entry != events_.end() && count < capacity;) {
    auto& [fd, event] = *entry;
    // The two calls use the same bits.
    pollfd state{fd, static_cast<short>(event.events), 0};
    bool isReady = __real_poll(&state, 1, 0) > 0;
    if (state.revents & POLLNVAL || __real_epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event) == 0) {
      entry = events_.erase(entry);
      continue;
    }
    if (isReady) ready[count++] = {static_cast<uint32_t>(state.revents), event.data};
    ++entry;
  }
  return count;
}
