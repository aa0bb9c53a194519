// A UDP echo server on libev, which receives and sends in batches. Prints its port, and serves until it is killed.
#define _GNU_SOURCE
#include <ev.h>

#include "loopback.h"

enum { BATCH = 64 };

static char bytes[BATCH][65536];
static struct sockaddr_in senders[BATCH];
static struct iovec vectors[BATCH];
static struct mmsghdr messages[BATCH];

static void on_readable(struct ev_loop* loop, ev_io* io, int revents) {
  (void)loop, (void)revents;
  int count = recvmmsg(io->fd, messages, BATCH, 0, NULL);
  for (int i = 0; i < count; ++i) vectors[i].iov_len = messages[i].msg_len;
  if (count > 0) sendmmsg(io->fd, messages, count, 0);
  for (int i = 0; i < count; ++i) vectors[i].iov_len = sizeof bytes[i];
}

int main(void) {
  for (int i = 0; i < BATCH; ++i) {
    vectors[i] = (struct iovec){bytes[i], sizeof bytes[i]};
    messages[i].msg_hdr = (struct msghdr){
        .msg_name = senders + i, .msg_namelen = sizeof senders[i], .msg_iov = vectors + i, .msg_iovlen = 1};
  }
  struct ev_loop* loop = ev_loop_new(EVBACKEND_EPOLL | EVFLAG_NOENV);
  ev_io* io = calloc(1, sizeof *io);
  int fd = serve(SOCK_DGRAM | SOCK_NONBLOCK);
  ev_io_init(io, on_readable, fd, EV_READ);
  ev_io_start(loop, io);
  ev_run(loop, 0);
}
