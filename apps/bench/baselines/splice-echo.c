// An echo server that splices through a 1 MiB pipe, for one connection at a time. Prints its port.
#define _GNU_SOURCE
#include <fcntl.h>
#include <netinet/tcp.h>
#include <unistd.h>

#include "loopback.h"
#include "measure.h"

enum { PIPE_BYTES = 1 << 20 };

int main(void) {
  int listener = serve(SOCK_STREAM), through[2], on = 1;
  require(pipe(through) == 0 && fcntl(through[0], F_SETPIPE_SZ, PIPE_BYTES) >= 0, "pipe");
  for (int fd; (fd = accept(listener, NULL, NULL)) >= 0; close(fd)) {
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    for (ssize_t left; (left = splice(fd, NULL, through[1], NULL, PIPE_BYTES, 0)) > 0;) {
      for (ssize_t sent; left > 0; left -= sent) {
        sent = splice(through[0], NULL, fd, NULL, left, 0);
        require(sent > 0, "splice");
      }
    }
  }
}
