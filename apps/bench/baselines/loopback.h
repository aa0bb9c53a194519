#pragma once

#include <netinet/in.h>
#include <sys/socket.h>

#include "measure.h"

static inline struct sockaddr_in loopback(int port) {
  return (struct sockaddr_in){
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
}

// Binds a socket to a free port, and prints the port.
static inline int serve(int type) {
  struct sockaddr_in address = loopback(0);
  socklen_t size = sizeof address;
  int fd = socket(AF_INET, type, 0);
  require(bind(fd, &address, size) == 0 && getsockname(fd, &address, &size) == 0, "bind");
  require((type & ~SOCK_NONBLOCK) == SOCK_DGRAM || listen(fd, 65535) == 0, "listen");
  printf("{\"port\": %d}\n", ntohs(address.sin_port));
  fflush(stdout);
  return fd;
}

static inline int dial(int type, int port) {
  struct sockaddr_in address = loopback(port);
  int fd = socket(AF_INET, type, 0);
  require(fd >= 0 && connect(fd, &address, sizeof address) == 0, "connect");
  return fd;
}
