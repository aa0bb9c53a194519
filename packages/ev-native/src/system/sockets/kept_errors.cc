#include "system/sockets/kept_errors.h"

#include <poll.h>
#include <sys/stat.h>

#include <atomic>
#include <mutex>
#include <unordered_map>
#include <utility>

#include "system/readiness.h"

namespace {

// By inode, which the duplicates of a socket share. Nothing says when the last of them is closed, so an entry stays
// until another socket fails under the same number.
struct KeptErrors {
  std::mutex lock;
  std::unordered_map<ino_t, int> byInode;
  std::unordered_map<int, ino_t> inodeOf;
};

std::atomic<bool> anyKept = false;

KeptErrors& kept() {
  // Never destroyed: workers may still run while the process exits.
  static auto* const instance = new KeptErrors;
  return *instance;
}

bool endsConnection(int error) {
  switch (-error) {
    case ECONNABORTED:
    case ECONNREFUSED:
    case ECONNRESET:
    case EHOSTDOWN:
    case EHOSTUNREACH:
    case ENETDOWN:
    case ENETRESET:
    case ENETUNREACH:
    case ENONET:
    case ENOPROTOOPT:
    case EPROTO:
    case ETIMEDOUT: return true;
    default: return false;
  }
}

void keep(int fd, int error) {
  // A datagram socket has no connection to lose, and goes on working.
  struct stat status;
  if (!(conditionsOf(fd) & POLLHUP) || fstat(fd, &status) < 0) return;
  auto& errors = kept();
  std::lock_guard guard(errors.lock);
  errors.byInode.erase(std::exchange(errors.inodeOf[fd], status.st_ino));
  errors.byInode[status.st_ino] = error;
  anyKept = true;
}

}  // namespace

int keptError(int fd) {
  struct stat status;
  if (!anyKept || fstat(fd, &status) < 0) return 0;
  std::lock_guard guard(kept().lock);
  auto found = kept().byInode.find(status.st_ino);
  return found == kept().byInode.end() ? 0 : found->second;
}

int withKeptError(int fd, int result) {
  if (endsConnection(result)) keep(fd, result);
  int earlier = result == -EPIPE ? keptError(fd) : 0;
  // EPIPE says all there is to say of a reset.
  return earlier && earlier != -ECONNRESET ? earlier : result;
}
