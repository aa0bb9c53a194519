#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

#include "system/binding.h"

// Memory that is followed by pages that cannot be touched. A driver that goes past its end gets EFAULT.
class GuardedArea {
 public:
  explicit GuardedArea(size_t room) {
    const size_t page = sysconf(_SC_PAGESIZE);
    room_ = (room + page - 1) / page * page;
    void* start = mmap(nullptr, room_ + kGuardBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) return;
    start_ = static_cast<char*>(start);
    if (mprotect(start, room_, PROT_READ | PROT_WRITE) < 0) unmap();
  }
  GuardedArea(const GuardedArea&) = delete;
  GuardedArea& operator=(const GuardedArea&) = delete;
  ~GuardedArea() { unmap(); }

  explicit operator bool() const { return start_ != nullptr; }

  // Gives `call` a copy of `bytes` that ends at the guard, then takes the copy back, unless it was too short.
  template <class Call>
  auto lend(Bytes bytes, Call call) {
    char* copy = start_ + room_ - bytes.size;
    if (bytes.size > 0) std::memcpy(copy, bytes.data, bytes.size);
    auto result = call(copy);
    if (bytes.size > 0 && result != -EFAULT) std::memcpy(bytes.data, copy, bytes.size);
    return result;
  }

 private:
  // More than one page, since a driver may begin with the last field of a large struct.
  static constexpr size_t kGuardBytes = 1 << 20;

  void unmap() {
    if (start_) munmap(start_, room_ + kGuardBytes);
    start_ = nullptr;
  }

  char* start_ = nullptr;
  size_t room_;
};

constexpr size_t kUsualGuardedBytes = 16384;

// Made when a thread first needs it, and kept: mapping costs several times as much as most calls.
inline GuardedArea& usualGuardedArea() {
  thread_local GuardedArea area(kUsualGuardedBytes);
  return area;
}

// Makes a system call that reads or writes `bytes`, and that cannot be trusted to stay within them.
// `call` takes their address, and returns a negated errno if it fails.
template <class Call>
auto withGuardedCopy(Bytes bytes, Call call) -> decltype(call(nullptr)) {
  if (bytes.size <= kUsualGuardedBytes && usualGuardedArea()) return usualGuardedArea().lend(bytes, call);
  GuardedArea area(std::max(bytes.size, kUsualGuardedBytes));
  return area ? area.lend(bytes, call) : -ENOMEM;
}
