// udp-load PORT SERVER_PID CLIENTS BYTES WARMUP_SECONDS SECONDS: keeps one datagram in flight from each loopback
// socket, and compares every echo. One that is not answered in time counts as lost, and another takes its place.
#define _GNU_SOURCE
#include <errno.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "apart.h"
#include "loopback.h"
#include "measure.h"

enum { VARIANTS = 4096, PATIENCE_MS = 100, LARGEST = 65507 };

struct client {
  int fd;
  long number;
  double sent_at;
};

static char noise[LARGEST + VARIANTS];
static size_t bytes;
static long sent;

// A datagram begins with a number that no other has, which also chooses the rest of it.
static void ask(struct client* client, double now) {
  client->number = ++sent;
  client->sent_at = now;
  struct iovec parts[] = {{&client->number, sizeof(long)}, {noise + sent % VARIANTS, bytes - sizeof(long)}};
  require(sendmsg(client->fd, &(struct msghdr){.msg_iov = parts, .msg_iovlen = 2}, 0) == (ssize_t)bytes, "send");
}

static int answered(const struct client* client) {
  static char echo[LARGEST + 1];
  ssize_t size = recv(client->fd, echo, sizeof echo, MSG_DONTWAIT);
  if (size < 0 && errno == EAGAIN) return 0;
  require(size == (ssize_t)bytes, "recv");
  long number;
  memcpy(&number, echo, sizeof number);
  require(number > 0 && number <= client->number, "the echo is of nothing that was sent");
  require(memcmp(echo + sizeof number, noise + number % VARIANTS, bytes - sizeof number) == 0, "the echo differs");
  // An older one is the late echo of a datagram that was given up.
  return number == client->number;
}

int main(int argc, char** argv) {
  require(argc == 7, "arguments");
  alarm(120);
  int count = atoi(argv[3]), poller = epoll_create1(0);
  clockid_t server;
  require(clock_getcpuclockid(atoi(argv[2]), &server) == 0, "server pid");
  int timeout = keep_apart(atoi(argv[2])) == 0 ? 0 : PATIENCE_MS;
  bytes = atol(argv[4]);
  require(bytes >= sizeof(long) && bytes <= LARGEST, "bytes");
  for (size_t i = 0; i < sizeof noise; ++i) noise[i] = rand();

  double now = own_time(), looked_at = now, cpu_at_start = -1;
  double start = now + atof(argv[5]) * 1e6, end = start + atof(argv[6]) * 1e6;
  struct client* clients = calloc(count, sizeof *clients);
  for (int i = 0; i < count; ++i) {
    clients[i].fd = dial(SOCK_DGRAM, atoi(argv[1]));
    epoll_ctl(poller, EPOLL_CTL_ADD, clients[i].fd, &(struct epoll_event){EPOLLIN, {.ptr = clients + i}});
    ask(clients + i, now);
  }

  long trips = 0, lost = 0;
  while (now < end) {
    struct epoll_event events[256];
    int ready = epoll_wait(poller, events, 256, timeout);
    now = own_time();
    int measuring = now >= start;
    if (measuring && cpu_at_start < 0) cpu_at_start = microseconds(server);
    for (int i = 0; i < ready; ++i) {
      if (!answered(events[i].data.ptr)) continue;
      trips += measuring;
      ask(events[i].data.ptr, now);
    }
    if (now - looked_at < PATIENCE_MS * 1e3) continue;
    for (int i = 0; i < count; ++i) {
      if (clients[i].sent_at > looked_at) continue;
      lost += measuring;
      ask(clients + i, now);
    }
    looked_at = now;
  }
  double cpu = microseconds(server) - cpu_at_start;
  require(trips > 100 * lost, "the server answered too few");
  printf("{\"cpu\": %f, \"rate\": %f, \"lost\": %ld}\n", cpu / trips, trips / (now - start) * 1e6, lost);
}
