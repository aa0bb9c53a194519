// An echo server on libev, with one shared buffer. Prints its port, and serves until it is killed.
#define _GNU_SOURCE
#include <errno.h>
#include <ev.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

#include "tcp-server.h"

struct connection {
  ev_io io;
  char* unsent;
  size_t length;
};

static char shared[65536];

static void watch(struct ev_loop* loop, ev_io* io, int events) {
  ev_io_stop(loop, io);
  ev_io_set(io, io->fd, events);
  ev_io_start(loop, io);
}

static void drop(struct ev_loop* loop, struct connection* connection) {
  ev_io_stop(loop, &connection->io);
  close(connection->io.fd);
  free(connection->unsent);
  free(connection);
}

static void on_ready(struct ev_loop* loop, ev_io* io, int revents) {
  struct connection* connection = (struct connection*)io;
  char *waiting = connection->unsent, *bytes = waiting ? waiting : shared;
  ssize_t length = waiting ? (ssize_t)connection->length : recv(io->fd, shared, sizeof shared, 0);
  ssize_t sent = length > 0 ? send(io->fd, bytes, length, MSG_NOSIGNAL) : -1;
  if (length == 0 || (sent < 0 && errno != EAGAIN)) {
    drop(loop, connection);
    return;
  }
  if (length < 0) return;

  connection->length = sent < 0 ? length : length - sent;
  connection->unsent = NULL;
  if (connection->length) {
    connection->unsent = memcpy(malloc(connection->length), bytes + length - connection->length, connection->length);
  }
  free(waiting);
  int events = connection->unsent ? EV_WRITE : EV_READ;
  if (events != revents) watch(loop, io, events);
}

static void on_connection(struct ev_loop* loop, ev_io* listener, int revents) {
  (void)revents;
  for (int fd, on = 1; (fd = accept4(listener->fd, NULL, NULL, SOCK_NONBLOCK)) >= 0;) {
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    ev_io* io = calloc(1, sizeof(struct connection));
    ev_io_init(io, on_ready, fd, EV_READ);
    ev_io_start(loop, io);
  }
}

int main(void) { serve_on_libev(on_connection); }
