#pragma once

#include <ev.h>

#include "loopback.h"

// Prints the port of a new listener, and calls `on_connection` whenever that is readable.
static inline void serve_on_libev(void (*on_connection)(struct ev_loop*, ev_io*, int)) {
  int fd = serve(SOCK_STREAM | SOCK_NONBLOCK);
  struct ev_loop* loop = ev_loop_new(EVBACKEND_EPOLL | EVFLAG_NOENV);
  ev_io* listener = calloc(1, sizeof *listener);
  ev_io_init(listener, on_connection, fd, EV_READ);
  ev_io_start(loop, listener);
  ev_run(loop, 0);
}
