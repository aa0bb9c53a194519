// Calls that must not block, on descriptors whose mode may be blocking. That mode is shared with every process that
// has the same open file, a shell included, so it is never left changed, and is not touched where there is another way.
#pragma once

#include <fcntl.h>
#include <sys/uio.h>

#include <functional>

#include "system/thread.h"

enum Direction { kRead, kWrite };

// One read or write, which blocks if `fd` does. Returns the byte count or a negated errno.
int transferPlainly(Direction direction, int fd, const iovec* parts, int count);

// The same without blocking, for anything but a socket.
int transferNow(Thread& thread, Direction direction, int fd, const iovec* parts, int count);

// Returns the result of `call`, which is made while `fd` is non-blocking: if need be, for that call alone. Returns
// -EAGAIN without it if the descriptor has no `events`, or another process is in the middle of the same.
int whileNonblocking(Thread& thread, int fd, int events, const std::function<int()>& call);
