// A server on libev that answers the first bytes of each connection and closes it. It prints its port, and serves
// until it is killed. It tries the read at once, and watches only a connection whose bytes have yet to come.
#define _GNU_SOURCE
#include <errno.h>
#include <ev.h>
#include <unistd.h>

#include "tcp-server.h"

// The load generator's message fits into an empty socket, and it notices a short echo.
static int answer(int fd) {
  static char bytes[65536];
  ssize_t size = recv(fd, bytes, sizeof bytes, 0);
  if (size < 0 && errno == EAGAIN) return 0;
  if (size > 0) send(fd, bytes, size, MSG_NOSIGNAL);
  return 1;
}

static void on_ready(struct ev_loop* loop, ev_io* io, int revents) {
  (void)revents;
  if (!answer(io->fd)) return;
  ev_io_stop(loop, io);
  close(io->fd);
  free(io);
}

static void on_connection(struct ev_loop* loop, ev_io* listener, int revents) {
  (void)revents;
  for (int fd; (fd = accept4(listener->fd, NULL, NULL, SOCK_NONBLOCK)) >= 0;) {
    if (answer(fd)) {
      close(fd);
      continue;
    }
    ev_io* io = calloc(1, sizeof *io);
    ev_io_init(io, on_ready, fd, EV_READ);
    ev_io_start(loop, io);
  }
}

int main(void) { serve_on_libev(on_connection); }
