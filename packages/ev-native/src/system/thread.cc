#include "system/thread.h"

#include <unistd.h>

void Thread::shareResult(napi_value array, double* result) {
  resultArray_ = Napi::Persistent(Napi::Object(env_, array));
  result_ = result;
}

int Thread::own(int fd) {
  notSocket(fd) = false;
  struct stat status;
  if (worker_ && fd >= 0 && fstat(fd, &status) == 0) owned_.insert_or_assign(fd, FileIdentity(status));
  return fd;
}

void Thread::end() {
  resultArray_.Reset();
  for (const auto& [fd, identity] : owned_) {
    if (identity.isBehind(fd)) close(fd);
  }
}
