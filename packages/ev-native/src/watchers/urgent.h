#pragma once

#include <sys/epoll.h>
#include <sys/stat.h>

#include <functional>
#include <memory>
#include <unordered_map>
#include <vector>

#include "core/libev_watcher.h"
#include "core/services.h"
#include "system/unique_fd.h"

// URGENT of lib/core/constants.ts, a bit that libev does not use.
constexpr int kUrgent = 0x10;

// libev has no POLLPRI. The descriptors that wait for it are in an epoll set of their own, which libev watches on any
// backend. The set is edge-triggered, because a hang-up cannot be masked, and each event arms its entry again.
class UrgentSet : public std::enable_shared_from_this<UrgentSet> {
 public:
  UrgentSet(Services& loop, std::function<void(int fd)> onUrgent) : onUrgent_(std::move(onUrgent)), io_(loop.raw()) {}

  // Counts a watcher of `fd` in. Returns 0 or a negated errno.
  int add(int fd, const struct stat& status);
  void remove(int fd);
  bool empty() const { return entries_.empty(); }

 private:
  struct Entry {
    int watchers = 0;
    // Tells the events from those of an earlier file with this number, which a duplicate keeps in the set.
    uint32_t serial = 0;
    // Each edge counts as urgent.
    bool forgetful = false;
  };

  int open();
  int control(int operation, int fd, const Entry& entry);
  void dropFirstEdge(int fd);
  void onReady(int);
  template <class Action>
  void takeEdges(Action action);

  std::function<void(int fd)> onUrgent_;
  std::unordered_map<int, Entry> entries_;
  uint32_t serial_ = 0;
  UniqueFd epoll_;
  LibevIo io_;
};
