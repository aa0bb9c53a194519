// load PORT SERVER_PID CONNECTIONS BYTES WARMUP_SECONDS SECONDS: keeps one message in flight on each loopback
// connection, and compares every echo. With SECONDS 0 it echoes once on each, and holds them until its input ends.
#define _GNU_SOURCE
#include <errno.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "apart.h"
#include "loopback.h"
#include "measure.h"

enum { VARIANTS = 4096, MAX_SAMPLES = 1 << 23 };

struct connection {
  int fd;
  const char* message;
  size_t received;
  double sent_at;
};

static char* noise;
static size_t bytes;

// The sockets block on sending, which a message of at most 64 KiB never has to wait long for.
static void ask(struct connection* connection) {
  connection->message = noise + rand() % VARIANTS;
  connection->received = 0;
  connection->sent_at = own_time();
  require(send(connection->fd, connection->message, bytes, MSG_NOSIGNAL) == (ssize_t)bytes, "send");
}

static int answered(struct connection* connection) {
  static char echo[65536];
  ssize_t size = recv(connection->fd, echo, sizeof echo, MSG_DONTWAIT);
  if (size < 0 && errno == EAGAIN) return 0;
  require(size > 0 && connection->received + size <= bytes, "recv");
  require(memcmp(echo, connection->message + connection->received, size) == 0, "the echo differs");
  return (connection->received += size) == bytes;
}

static int connect_to(int port) {
  // A reset leaves no port in TIME_WAIT for the next run.
  struct linger reset = {1, 0};
  int fd = dial(SOCK_STREAM, port), on = 1;
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  setsockopt(fd, SOL_SOCKET, SO_LINGER, &reset, sizeof reset);
  return fd;
}

int main(int argc, char** argv) {
  require(argc == 7, "arguments");
  alarm(120);
  int count = atoi(argv[3]), poller = epoll_create1(0);
  double warmup = atof(argv[5]) * 1e6, duration = atof(argv[6]) * 1e6;
  clockid_t server;
  require(clock_getcpuclockid(atoi(argv[2]), &server) == 0, "server pid");
  bytes = atol(argv[4]);
  noise = malloc(bytes + VARIANTS);
  for (size_t i = 0; i < bytes + VARIANTS; ++i) noise[i] = rand();

  struct connection* connections = calloc(count, sizeof *connections);
  for (int i = 0; i < count; ++i) {
    connections[i].fd = connect_to(atoi(argv[1]));
    epoll_ctl(poller, EPOLL_CTL_ADD, connections[i].fd, &(struct epoll_event){EPOLLIN, {.ptr = connections + i}});
    // One exchange each, so that the server has accepted them all before the load begins.
    ask(connections + i);
    while (!answered(connections + i)) epoll_wait(poller, &(struct epoll_event){0}, 1, -1);
  }
  if (duration == 0) {
    puts("{}");
    fflush(stdout);
    return getchar() != EOF;
  }

  static double latencies[MAX_SAMPLES];
  long trips = 0;
  double start = own_time() + warmup, now = 0, cpu_at_start = -1;
  int timeout = keep_apart(atoi(argv[2]));
  for (int i = 0; i < count; ++i) ask(connections + i);
  while (now < start + duration && trips < MAX_SAMPLES - 256) {
    struct epoll_event events[256];
    for (int i = 0, ready = epoll_wait(poller, events, 256, timeout); i < ready; ++i) {
      struct connection* connection = events[i].data.ptr;
      if (!answered(connection)) continue;
      now = own_time();
      if (now >= start && cpu_at_start < 0) cpu_at_start = microseconds(server);
      if (now >= start) latencies[trips++] = now - connection->sent_at;
      ask(connection);
    }
  }
  double cpu = microseconds(server) - cpu_at_start;
  qsort(latencies, trips, sizeof *latencies, ascending);
  double rate = trips / (now - start) * 1e6;
  printf("{\"cpu\": %f, \"rate\": %f, \"p99\": %f}\n", cpu / trips, rate, latencies[trips * 99 / 100]);
}
