#include "system/thread.h"

#include <fcntl.h>
#include <sys/socket.h>

#include <mutex>
#include <unordered_map>
#include <utility>
#include <vector>

#include "system/file_identity.h"
#include "system/lingering.h"
#include "system/unique_fd.h"

namespace {

struct Claim {
  const Thread* owner;
  FileIdentity file;
};

// Which worker owns a number. It is one table for the process, because a descriptor may be made in one thread and
// taken over or closed in another.
struct Claims {
  std::mutex lock;
  std::unordered_map<int, Claim> byFd;
};

Claims& claims() {
  // Never destroyed: workers may still run while the process exits.
  static auto* const instance = new Claims;
  return *instance;
}

// After our clean-up, Node closes each number that the worker had from `fs.open`, and it does not tell which those
// are. So a number of ours is not freed then, but given to a placeholder that no other file can be mistaken for.
// Those that Node has left are closed as the thread ends.
class Placeholders {
 public:
  ~Placeholders() {
    for (const auto& [fd, placeholder] : held_) {
      if (placeholder.isBehind(fd)) close(fd);
    }
  }

  void put(int fd) {
    UniqueFd placeholder(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (placeholder) dup3(placeholder.get(), fd, O_CLOEXEC);
    // With no descriptor to spare, the file itself has to serve.
    struct stat status;
    if (fstat(fd, &status) == 0) held_.emplace_back(fd, FileIdentity(fd, status));
  }

 private:
  std::vector<std::pair<int, FileIdentity>> held_;
};

}  // namespace

void Thread::shareResult(napi_value array, double* result) {
  resultArray_ = Napi::Persistent(Napi::Object(env_, array));
  result_ = result;
}

int Thread::own(int fd) {
  if (fd < 0) return fd;
  forget(fd);
  takeOver(fd);
  return fd;
}

void Thread::forget(int fd) {
  notSocket(fd) = false;
  if (static_cast<size_t>(fd) < hints_.size()) hints_[fd] = {};
  FileIdentity::nextGeneration(fd);
}

Thread::Hints& Thread::learn(int fd) {
  if (static_cast<size_t>(fd) >= hints_.size()) hints_.resize(fd + 1);
  return hints_[fd];
}

void Thread::takeOver(int fd) {
  struct stat status;
  // The standard descriptors are the process's, whichever thread uses them.
  if (worker_ && fd > STDERR_FILENO && fstat(fd, &status) == 0) {
    std::lock_guard guard(claims().lock);
    claims().byFd.insert_or_assign(fd, Claim{this, FileIdentity(fd, status)});
  } else {
    disown(fd);
  }
}

void Thread::disown(int fd) {
  std::lock_guard guard(claims().lock);
  claims().byFd.erase(fd);
}

void Thread::end() {
  resultArray_.Reset();
  std::vector<int> owned;
  {
    std::lock_guard guard(claims().lock);
    auto& byFd = claims().byFd;
    for (auto each = byFd.begin(); each != byFd.end();) {
      const auto& [fd, claim] = *each;
      bool mine = claim.owner == this;
      if (mine && claim.file.isBehind(fd)) owned.push_back(fd);
      each = mine ? byFd.erase(each) : std::next(each);
    }
  }
  thread_local Placeholders placeholders;
  for (int fd : owned) {
    int kept = keepPort(fd);
    placeholders.put(fd);
    lingerOn(kept);
  }
}
