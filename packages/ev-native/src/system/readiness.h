// What a descriptor is, and what its answers mean.
#pragma once

#include <cerrno>

#include "system/thread.h"

// The events that poll() reports on `fd` at this moment.
int conditionsOf(int fd);

// For a read that did not block, of something other than a socket, and that gave 0 or -EIO: returns 0 if that is
// the end of input, and otherwise a negated errno, which is -EAGAIN if more may come.
int explainEmptyRead(int fd, int result);

// Returns the socket's SO_TYPE or a negated errno, and notes it in the thread's hints.
int learnSocketType(Thread& thread, int fd);

// The length of the next datagram or packet, which is left in place; or a negated errno. It is 0 at the end too.
int peekMessageSize(int fd);

constexpr int kNoMoreMessages = -ESHUTDOWN;

// The same, but kNoMoreMessages at the end.
int nextMessageSize(int fd);
