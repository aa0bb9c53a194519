#include "system/file_identity.h"

#include <sys/ioctl.h>
#include <sys/sysmacros.h>

#include <mutex>
#include <unordered_map>

namespace {

// A number gets its generation when that is first asked for, so sockets never have an entry.
struct Generations {
  std::mutex lock;
  std::unordered_map<int, uint64_t> byFd;
  uint64_t last = 0;
};

Generations& generations() {
  // Never destroyed: workers may still run while the process exits.
  static auto* const instance = new Generations;
  return *instance;
}

uint64_t generationOf(int fd) {
  auto& all = generations();
  std::lock_guard guard(all.lock);
  uint64_t& generation = all.byFd[fd];
  return generation ? generation : generation = ++all.last;
}

uint64_t mix(uint64_t value, uint64_t more) {
  value = (value ^ more) * 0x9e3779b97f4a7c15ULL;
  return value ^ (value >> 32);
}

}  // namespace

unsigned ptyNumberOf(int fd, const struct stat& status) {
  unsigned number = 0;
  const dev_t ptmx = makedev(5, 2);
  if (S_ISCHR(status.st_mode) && status.st_rdev == ptmx) ioctl(fd, TIOCGPTN, &number);
  return number;
}

FileIdentity::FileIdentity(int fd, const struct stat& status) {
  uint64_t home = mix(mix(0, status.st_dev), status.st_mode & S_IFMT);
  if (!S_ISSOCK(status.st_mode)) home = mix(mix(home, generationOf(fd)), ptyNumberOf(fd, status));
  // Added, so that the digests of two sockets differ unless their inodes are a billion apart.
  value_ = home + status.st_ino;
}

void FileIdentity::nextGeneration(int fd) {
  auto& all = generations();
  std::lock_guard guard(all.lock);
  all.byFd.erase(fd);
}
