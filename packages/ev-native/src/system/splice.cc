// Moving bytes between descriptors inside the kernel, by way of a pipe.
#include <fcntl.h>
#include <unistd.h>

#include "system/binding.h"
#include "system/sockets/kept_errors.h"

namespace {

// A pipe that holds up to `bytes`, or as much as the user's limit allows.
int makeLargePipe(Thread& thread, Span<int> fds, int bytes) {
  if (fds.size < 2) return -EINVAL;
  if (pipe2(fds.data, O_NONBLOCK | O_CLOEXEC) < 0) return -errno;
  fcntl(thread.own(fds.data[0]), F_SETPIPE_SZ, bytes);
  thread.own(fds.data[1]);
  return 0;
}

// Returns the byte count. If one of the two is a socket, that is `socket`, and otherwise it is negative.
Shared<int32_t> spliceNow(Thread&, int from, int to, uint32_t bytes, int socket) {
  // The flag below does not hold for a socket, and a blocking one would block.
  if (socket >= 0 && !(fcntl(socket, F_GETFL) & O_NONBLOCK)) return {-EINVAL};
  int result = orErrno(TEMP_FAILURE_RETRY(splice(from, nullptr, to, nullptr, bytes, SPLICE_F_NONBLOCK)));
  return {socket >= 0 && result < 0 ? withKeptError(socket, result) : result};
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<makeLargePipe>("largePipe");
  exports.hotFunction<spliceNow>("spliceNow");
});
