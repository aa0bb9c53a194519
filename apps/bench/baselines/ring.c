// ring PAIRS ACTIVE WARMUP HOPS: passes bytes round a ring of socket pairs, on libev.
#include <ev.h>
#include <sys/socket.h>
#include <unistd.h>

#include "measure.h"

struct link {
  ev_io io;
  int next;
};

static long hops, warmup, measured;
static double began;

static void on_readable(struct ev_loop* loop, ev_io* io, int revents) {
  (void)loop, (void)revents;
  char byte;
  require(recv(io->fd, &byte, 1, 0) == 1 && send(((struct link*)io)->next, &byte, 1, 0) == 1, "hop");
  if (++hops == warmup) began = microseconds(CLOCK_PROCESS_CPUTIME_ID);
  if (hops < warmup + measured) return;
  printf("{\"cpu\": %f}\n", (microseconds(CLOCK_PROCESS_CPUTIME_ID) - began) / measured);
  exit(0);
}

int main(int argc, char** argv) {
  require(argc == 5, "arguments");
  int pairs = atoi(argv[1]), active = atoi(argv[2]);
  warmup = atol(argv[3]);
  measured = atol(argv[4]);
  struct ev_loop* loop = ev_loop_new(EVBACKEND_EPOLL | EVFLAG_NOENV);
  struct link* links = calloc(pairs, sizeof *links);
  for (int i = 0; i < pairs; ++i) {
    int fds[2];
    require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, fds) == 0, "socketpair");
    links[(i + pairs - 1) % pairs].next = fds[1];
    ev_io* io = &links[i].io;
    ev_io_init(io, on_readable, fds[0], EV_READ);
    ev_io_start(loop, io);
  }
  for (int i = 0; i < active; ++i) require(write(links[i * (pairs / active)].next, "x", 1) == 1, "write");
  ev_run(loop, 0);
}
