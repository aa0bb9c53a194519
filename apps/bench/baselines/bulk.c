// bulk PORT SERVER_PID WARMUP_MIB MIB: streams that much through an echo server on one loopback connection, and
// compares every byte. The warm-up has a connection of its own.
#define _GNU_SOURCE
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "apart.h"
#include "loopback.h"
#include "measure.h"

// The stream repeats with a period that no buffer's size shares a factor with.
enum { PERIOD = 1000003, STEP = 1 << 18 };

static char noise[PERIOD + STEP];

static void stream(int port, size_t total, int timeout) {
  static char echo[STEP];
  int fd = dial(SOCK_STREAM, port);
  for (size_t sent = 0, received = 0; received < total;) {
    struct pollfd entry = {fd, sent < total ? POLLIN | POLLOUT : POLLIN, 0};
    poll(&entry, 1, timeout);
    if (entry.revents & POLLOUT) {
      ssize_t size = send(fd, noise + sent % PERIOD, total - sent < STEP ? total - sent : STEP, MSG_DONTWAIT);
      require(size > 0 || errno == EAGAIN, "send");
      if (size > 0) sent += size;
    }
    if (entry.revents & ~POLLOUT) {
      ssize_t size = recv(fd, echo, sizeof echo, 0);
      require(size > 0 && memcmp(echo, noise + received % PERIOD, size) == 0, "the echo differs");
      received += size;
    }
  }
  close(fd);
}

int main(int argc, char** argv) {
  require(argc == 5, "arguments");
  alarm(120);
  clockid_t server;
  require(clock_getcpuclockid(atoi(argv[2]), &server) == 0, "server pid");
  for (size_t i = 0; i < sizeof noise; ++i) noise[i] = i < PERIOD ? rand() : noise[i - PERIOD];
  int timeout = keep_apart(atoi(argv[2]));
  stream(atoi(argv[1]), atol(argv[3]) << 20, timeout);
  double start = microseconds(server);
  stream(atoi(argv[1]), atol(argv[4]) << 20, timeout);
  printf("{\"cpu\": %f}\n", (microseconds(server) - start) / atol(argv[4]));
}
