// sink PERIOD: prints its port, reads one connection to its end, and prints how many bytes came. The byte at each
// position must be the position modulo PERIOD, modulo 251.
#define _GNU_SOURCE
#include <string.h>
#include <unistd.h>

#include "loopback.h"
#include "measure.h"

int main(int argc, char** argv) {
  require(argc == 2, "arguments");
  alarm(120);
  static char bytes[65536];
  long period = atol(argv[1]), received = 0;
  char* expected = malloc(period + sizeof bytes);
  for (size_t i = 0; i < period + sizeof bytes; ++i) expected[i] = i % period % 251;

  int fd = accept(serve(SOCK_STREAM), NULL, NULL);
  for (ssize_t size; (size = recv(fd, bytes, sizeof bytes, 0)) != 0; received += size) {
    require(size > 0, "recv");
    require(memcmp(bytes, expected + received % period, size) == 0, "the bytes differ");
  }
  printf("{\"received\": %ld}\n", received);
}
