// The kernel reports the error that ends a connection once, to whichever call comes first. After that a read finds a
// clean end and a write EPIPE. So the error is kept here, for every later call of any layer or thread.
#pragma once

// Returns `result`, the outcome of a call on a socket, and keeps it if it is the end of the connection. In place of
// the EPIPE that follows such an error, it returns that error, unless that was a reset.
int withKeptError(int fd, int result);

// For a read that has found the end of input: the kept error, or 0 if the end is a clean one.
int keptError(int fd);
