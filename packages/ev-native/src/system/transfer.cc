// Reading and writing. This is the hot path. Code runs slowly just after a system call, so it must make no
// further call there that it can do without.
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include "system/binding.h"
#include "system/nonblocking.h"
#include "system/readiness.h"
#include "system/sockets/kept_errors.h"

namespace {

// recv or send, without the C library's wrapper and its cancellation point. Returns a count or a negated errno.
int socketCall(Direction direction, int fd, Bytes bytes, int flags) {
  long number = direction == kRead ? SYS_recvfrom : SYS_sendto;
  if (direction == kWrite) flags |= MSG_NOSIGNAL;
#if defined(__x86_64__) && defined(__LP64__)
  register long fourth asm("r10") = flags;
  register long fifth asm("r8") = 0;
  register long sixth asm("r9") = 0;
  asm volatile("syscall"
               : "+a"(number)
               : "D"(static_cast<long>(fd)), "S"(bytes.data), "d"(bytes.size), "r"(fourth), "r"(fifth), "r"(sixth)
               : "rcx", "r11", "memory");
  return static_cast<int>(number);
#else
  return orErrno(syscall(number, fd, bytes.data, bytes.size, flags, nullptr, nullptr));
#endif
}

[[gnu::noinline]] int fileCall(Thread& thread, Direction direction, int fd, Bytes bytes, bool mayBlock) {
  iovec part{bytes.data, bytes.size};
  auto call = [&] {
    return mayBlock ? transferPlainly(direction, fd, &part, 1) : transferNow(thread, direction, fd, &part, 1);
  };
  int result = call();
  if (direction == kWrite) return result;
  // A pty's controller looks for output, and then for a hang-up. It answers EIO if both came in between.
  if (result == -EIO) result = call();
  return !mayBlock && (result == 0 || result == -EIO) ? explainEmptyRead(fd, result) : result;
}

// The kernel would drop the rest of a message that does not fit. Returns 0 if the read may go ahead.
[[gnu::noinline]] int checkRoom(Thread& thread, int fd, size_t room) {
  auto hasMessages = [&] { return learnSocketType(thread, fd) > SOCK_STREAM; };
  if (!thread.hints(fd).messageSocket && !hasMessages()) return 0;
  int size = peekMessageSize(fd);
  if (size < 0) return size == -ENOTSOCK ? 0 : size;
  return static_cast<size_t>(size) > room && hasMessages() ? -EMSGSIZE : 0;
}

// The socket calls skip the kernel's file layer, a tenth of a small transfer, so they are tried first.
int transfer(Thread& thread, Direction direction, int fd, Bytes bytes, bool mayBlock) {
  while (!thread.notSocket(fd)) {
    if (direction == kRead && !mayBlock && !thread.hints(fd).streamSocket) {
      if (int error = checkRoom(thread, fd, bytes.size)) return error;
    }
    int result = socketCall(direction, fd, bytes, mayBlock ? 0 : MSG_DONTWAIT);
    if (result > 0 || result == -EAGAIN) return result;
    if (result == 0) return direction == kRead && bytes.size > 0 ? keptError(fd) : 0;
    if (result == -ENOTSOCK) {
      thread.notSocket(fd) = true;
    } else if (result != -EINTR) {
      return withKeptError(fd, result);
    }
  }
  return fileCall(thread, direction, fd, bytes, mayBlock);
}

Bytes slice(Bytes bytes, double offset, double length) {
  if (!(offset >= 0 && offset < bytes.size && length > 0)) return {};
  auto start = static_cast<size_t>(offset);
  return {bytes.data + start, static_cast<size_t>(std::min<double>(length, bytes.size - start))};
}

template <Direction direction>
Shared<int32_t> plain(Thread& thread, int fd, Bytes bytes) {
  return {transfer(thread, direction, fd, bytes, true)};
}

template <Direction direction>
Shared<int32_t> now(Thread& thread, int fd, Bytes whole, double offset, double length) {
  return {transfer(thread, direction, fd, slice(whole, offset, length), false)};
}

constexpr size_t kMaxBatch = 64;

// Each of the first `count` entries is a descriptor before, and the result of its call after. The reads follow
// each other in the buffer, and stop when it has no room for another. Returns how many were made.
Shared<int32_t> readEach(Thread& thread, Span<int32_t> entries, uint32_t count, Bytes whole, double offset,
                         double length) {
  int32_t done = 0;
  for (int32_t end = std::min<size_t>(count, entries.size); done < end && offset + length <= whole.size; ++done) {
    int32_t& entry = entries.data[done];
    entry = transfer(thread, kRead, entry, slice(whole, offset, length), false);
    offset += std::max(entry, 0);
  }
  return {done};
}

bool readBuffers(Thread& thread, napi_value array, size_t count, Bytes* buffers) {
  napi_value views[kMaxBatch];
  // Getting an element can run JavaScript, so take no address before the last.
  for (size_t i = 0; i < count; ++i) {
    if (napi_get_element(thread.napi(), array, i, &views[i]) != napi_ok) return false;
  }
  for (size_t i = 0; i < count; ++i) binding::read(thread.napi(), views[i], buffers[i]);
  return true;
}

// Like readEach, with an array of buffers.
Shared<int32_t> writeEach(Thread& thread, Span<int32_t> entries, uint32_t count, napi_value array) {
  size_t end = std::min({size_t{count}, entries.size, kMaxBatch});
  Bytes buffers[kMaxBatch];
  if (!readBuffers(thread, array, end, buffers)) return {0};
  for (size_t i = 0; i < end; ++i) entries.data[i] = transfer(thread, kWrite, entries.data[i], buffers[i], false);
  return {static_cast<int32_t>(end)};
}

// Writes the buffers to one descriptor, with one system call.
Shared<int32_t> writeJoined(Thread& thread, int fd, napi_value array, uint32_t count) {
  Bytes buffers[kMaxBatch];
  iovec parts[kMaxBatch];
  if (count > kMaxBatch || !readBuffers(thread, array, count, buffers)) return {-EINVAL};
  for (size_t i = 0; i < count; ++i) parts[i] = {buffers[i].data, buffers[i].size};
  msghdr message{};
  message.msg_iov = parts;
  message.msg_iovlen = count;
  int result = orErrno(TEMP_FAILURE_RETRY(sendmsg(fd, &message, MSG_DONTWAIT | MSG_NOSIGNAL)));
  if (result != -ENOTSOCK) return {withKeptError(fd, result)};
  return {transferNow(thread, kWrite, fd, parts, static_cast<int>(count))};
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.hotFunction<plain<kRead>>("read");
  exports.hotFunction<plain<kWrite>>("write");
  exports.hotFunction<now<kRead>>("readNow");
  exports.hotFunction<now<kWrite>>("writeNow");
  exports.hotFunction<readEach>("readEach");
  exports.hotFunction<writeEach>("writeEach");
  exports.function<writeJoined>("writeJoined");
  exports.constant("maxBatch", kMaxBatch);
});
