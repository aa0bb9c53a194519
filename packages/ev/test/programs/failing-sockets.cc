// Preloaded, it makes a socket call fail once: with FAIL_accept4=100 in the environment, the next accept4 gives errno
// 100. A negative number fails every call. With STEAL, a rival takes the next connection just before accept4.
// With SAME_PORT, the next socket to connect gets the port that it connects to, as by chance it can.
#include <dlfcn.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

static bool fails(const char* variable) {
  const char* value = getenv(variable);
  if (!value) return false;
  int error = atoi(value);
  if (error > 0) unsetenv(variable);
  errno = abs(error);
  return true;
}

#define REAL(name) reinterpret_cast<decltype(&name)>(dlsym(RTLD_NEXT, #name))
#define CALL(name, ...) (fails("FAIL_" #name) ? -1 : REAL(name)(__VA_ARGS__))

extern "C" {
int socket(int a, int b, int c) noexcept { return CALL(socket, a, b, c); }
int socketpair(int a, int b, int c, int d[2]) noexcept { return CALL(socketpair, a, b, c, d); }
int bind(int a, const sockaddr* b, socklen_t c) noexcept { return CALL(bind, a, b, c); }
int listen(int a, int b) noexcept { return CALL(listen, a, b); }
int shutdown(int a, int b) noexcept { return CALL(shutdown, a, b); }
int getsockname(int a, sockaddr* b, socklen_t* c) noexcept { return CALL(getsockname, a, b, c); }
int getpeername(int a, sockaddr* b, socklen_t* c) noexcept { return CALL(getpeername, a, b, c); }
int getsockopt(int a, int b, int c, void* d, socklen_t* e) noexcept { return CALL(getsockopt, a, b, c, d, e); }
ssize_t sendmsg(int a, const msghdr* b, int c) { return CALL(sendmsg, a, b, c); }
ssize_t recvmsg(int a, msghdr* b, int c) { return CALL(recvmsg, a, b, c); }

ssize_t sendto(int a, const void* b, size_t c, int d, const sockaddr* e, socklen_t f) {
  return CALL(sendto, a, b, c, d, e, f);
}

int connect(int fd, const sockaddr* address, socklen_t size) {
  if (fails("SAME_PORT") && REAL(bind)(fd, address, size) < 0) return -1;
  return CALL(connect, fd, address, size);
}

int setsockopt(int fd, int level, int option, const void* value, socklen_t size) noexcept {
  if (level == SOL_SOCKET && option == SO_SNDBUF && fails("FAIL_SO_SNDBUF")) return -1;
  return CALL(setsockopt, fd, level, option, value, size);
}

int accept4(int fd, sockaddr* address, socklen_t* size, int flags) {
  if (fails("STEAL")) close(REAL(accept4)(fd, address, size, flags));
  return CALL(accept4, fd, address, size, flags);
}
}
