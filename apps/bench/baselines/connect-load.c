// connect-load PORT SERVER_PID CLIENTS BYTES WARMUP_SECONDS SECONDS: each client connects on loopback, sends one
// message, compares the echo, waits for the server to close, and begins again.
#define _GNU_SOURCE
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "apart.h"
#include "loopback.h"
#include "measure.h"

struct client {
  int fd;
  size_t received;
};

static char message[4096];
static size_t bytes;

static void begin(struct client* client, int poller, int port) {
  // A reset leaves no port in TIME_WAIT.
  struct linger reset = {1, 0};
  *client = (struct client){dial(SOCK_STREAM, port), 0};
  setsockopt(client->fd, SOL_SOCKET, SO_LINGER, &reset, sizeof reset);
  require(send(client->fd, message, bytes, MSG_NOSIGNAL) == (ssize_t)bytes, "send");
  epoll_ctl(poller, EPOLL_CTL_ADD, client->fd, &(struct epoll_event){EPOLLIN, {.ptr = client}});
}

static int finished(struct client* client) {
  char echo[sizeof message];
  ssize_t size = recv(client->fd, echo, sizeof echo, 0);
  require(size >= 0 && client->received + size <= bytes, "recv");
  require(memcmp(echo, message + client->received, size) == 0, "the echo differs");
  client->received += size;
  if (size > 0) return 0;
  require(client->received == bytes, "the echo is short");
  close(client->fd);
  return 1;
}

int main(int argc, char** argv) {
  require(argc == 7, "arguments");
  alarm(120);
  int port = atoi(argv[1]), count = atoi(argv[3]), poller = epoll_create1(0);
  clockid_t server;
  require(clock_getcpuclockid(atoi(argv[2]), &server) == 0, "server pid");
  bytes = atol(argv[4]);
  require(bytes <= sizeof message, "bytes");
  for (size_t i = 0; i < bytes; ++i) message[i] = rand();

  struct client* clients = calloc(count, sizeof *clients);
  for (int i = 0; i < count; ++i) begin(clients + i, poller, port);
  long served = 0;
  int timeout = keep_apart(atoi(argv[2]));
  double start = own_time() + atof(argv[5]) * 1e6, end = start + atof(argv[6]) * 1e6;
  double now = 0, cpu_at_start = -1;
  while (now < end) {
    struct epoll_event events[256];
    for (int i = 0, ready = epoll_wait(poller, events, 256, timeout); i < ready; ++i) {
      if (!finished(events[i].data.ptr)) continue;
      now = own_time();
      if (now >= start && cpu_at_start < 0) cpu_at_start = microseconds(server);
      if (now >= start) ++served;
      begin(events[i].data.ptr, poller, port);
    }
  }
  printf("{\"cpu\": %f, \"rate\": %f}\n", (microseconds(server) - cpu_at_start) / served, served / (now - start) * 1e6);
}
