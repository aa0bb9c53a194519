#include "watchers/urgent.h"

#include <linux/magic.h>
#include <sys/vfs.h>

#include <cerrno>

#include "core/wrapped.h"

namespace {

int stateOf(int fd) {
  pollfd state{fd, POLLIN | POLLPRI, 0};
  __real_poll(&state, 1, 0);
  return state.revents;
}

// The mount table, sysctls and pressure files tell of a change only the first poll after it, and that is the one with
// which an outer set looks into this one. But they are always readable, so each change is also an edge of that.
bool mayForget(int fd, const struct stat& status) {
  struct statfs system;
  return S_ISREG(status.st_mode) && fstatfs(fd, &system) == 0 &&
         (system.f_type == PROC_SUPER_MAGIC || system.f_type == CGROUP2_SUPER_MAGIC);
}

}  // namespace

int UrgentSet::open() {
  if (epoll_) return 0;
  epoll_.reset(__real_epoll_create1(EPOLL_CLOEXEC));
  if (!epoll_) return -errno;
  io_.bind<&UrgentSet::onReady>(this, EV_MAXPRI);
  io_.watch(epoll_.get(), EV_READ);
  return 0;
}

int UrgentSet::control(int operation, int fd, const Entry& entry) {
  epoll_event event{};
  event.events = EPOLLET | EPOLLPRI;
  if (entry.forgetful) event.events |= EPOLLIN;
  event.data.u64 = uint64_t{entry.serial} << 32 | static_cast<uint32_t>(fd);
  return __real_epoll_ctl(epoll_.get(), operation, fd, &event) < 0 ? -errno : 0;
}

int UrgentSet::add(int fd, const struct stat& status) {
  if (int error = open()) return error;
  auto known = entries_.find(fd);
  int state = mayForget(fd, status) ? stateOf(fd) : 0;
  Entry entry{known == entries_.end() ? 1 : known->second.watchers + 1, ++serial_, (state & POLLIN) != 0};

  int error = control(EPOLL_CTL_ADD, fd, entry);
  if (error == -EEXIST && known != entries_.end()) {
    // Our own look has made the file forget.
    if (state & POLLPRI) control(EPOLL_CTL_MOD, fd, known->second);
    ++known->second.watchers;
    return 0;
  }
  if (error == -EEXIST) error = control(EPOLL_CTL_MOD, fd, entry);
  // epoll refuses the files that never have anything to wait for.
  if (error != 0 && error != -EPERM) return error;
  entries_[fd] = entry;
  if (entry.forgetful && !(state & POLLPRI)) dropFirstEdge(fd);
  return 0;
}

void UrgentSet::remove(int fd) {
  if (--entries_[fd].watchers > 0) return;
  entries_.erase(fd);
  __real_epoll_ctl(epoll_.get(), EPOLL_CTL_DEL, fd, nullptr);
}

// Calls `action(fd, entry, isUrgent)`, which may change the set.
template <class Action>
void UrgentSet::takeEdges(Action action) {
  std::vector<epoll_event> edges(entries_.size() + 1);
  int count = __real_epoll_wait(epoll_.get(), edges.data(), edges.size(), 0);
  for (int i = 0; i < count; ++i) {
    auto found = entries_.find(static_cast<int>(edges[i].data.u64 & UINT32_MAX));
    if (found == entries_.end() || found->second.serial != edges[i].data.u64 >> 32) continue;
    action(found->first, found->second, edges[i].events & EPOLLPRI);
  }
}

// That edge says only that the file is readable. The others are raised again.
void UrgentSet::dropFirstEdge(int fd) {
  takeEdges([&](int edge, const Entry& entry, bool isUrgent) {
    if (edge != fd || isUrgent) control(EPOLL_CTL_MOD, edge, entry);
  });
}

void UrgentSet::onReady(int) {
  auto self = shared_from_this();
  takeEdges([&](int fd, const Entry& entry, bool isUrgent) {
    if (!entry.forgetful && !isUrgent) return;
    // A descriptor that was closed behind our back refuses this, and `onUrgent_` finds that out.
    if (!entry.forgetful) control(EPOLL_CTL_MOD, fd, entry);
    onUrgent_(fd);
  });
}
