// Prints the options of the socket that is descriptor 3, as JSON. One that the socket lacks is -1.
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include <cstdio>

static int option(int level, int name) {
  int value;
  socklen_t size = sizeof value;
  return getsockopt(3, level, name, &value, &size) < 0 ? -1 : value;
}

int main() {
  linger waits{};
  socklen_t size = sizeof waits;
  getsockopt(3, SOL_SOCKET, SO_LINGER, &waits, &size);
  printf(R"({"keepAlive":%d,"idle":%d,"interval":%d,"count":%d,"broadcast":%d,"receive":%d,"send":%d,"linger":%d})",
         option(SOL_SOCKET, SO_KEEPALIVE), option(IPPROTO_TCP, TCP_KEEPIDLE), option(IPPROTO_TCP, TCP_KEEPINTVL),
         option(IPPROTO_TCP, TCP_KEEPCNT), option(SOL_SOCKET, SO_BROADCAST), option(SOL_SOCKET, SO_RCVBUF),
         option(SOL_SOCKET, SO_SNDBUF), waits.l_onoff ? waits.l_linger : -1);
}
