// Setting up a socket, and asking about its peer.
#include "system/sockets/options.h"

#include <netinet/tcp.h>

#include "system/sockets/address.h"

namespace {

struct Option {
  int level;
  int name;
};

// In the order of options.ts. The buffer sizes come last since they cannot be undone: setting one ends TCP's tuning.
constexpr Option kOptions[] = {
    {IPPROTO_TCP, TCP_KEEPIDLE}, {IPPROTO_TCP, TCP_KEEPINTVL}, {IPPROTO_TCP, TCP_KEEPCNT}, {SOL_SOCKET, SO_KEEPALIVE},
    {SOL_SOCKET, SO_BROADCAST},  {SOL_SOCKET, SO_LINGER},      {SOL_SOCKET, SO_RCVBUF},    {SOL_SOCKET, SO_SNDBUF},
};
constexpr size_t kCount = std::size(kOptions);
constexpr int32_t kUnchanged = -2;

// The value of any of the options: SO_LINGER has two ints, the others one.
struct Value {
  int words[2] = {};
  socklen_t size = sizeof words;

  int get(int fd, Option option) {
    if (getsockopt(fd, option.level, option.name, words, &size) < 0) return -errno;
    // The kernel doubles a buffer size that it is given.
    if (is(option, SO_RCVBUF) || is(option, SO_SNDBUF)) words[0] /= 2;
    return 0;
  }

  int set(int fd, Option option) const { return orErrno(setsockopt(fd, option.level, option.name, words, size)); }

  static Value of(Option option, int value) {
    if (is(option, SO_LINGER)) return {{value >= 0, std::max(value, 0)}};
    return {{value}, sizeof(int)};
  }

  static bool is(Option option, int name) { return option.level == SOL_SOCKET && option.name == name; }
};

// Sets all of the values or none. After a failure, the first value is the index of the option that failed.
int configureSocket(Thread&, int fd, Span<int32_t> values) {
  if (values.size != kCount) return -EINVAL;
  Value before[kCount];
  for (size_t i = 0; i < kCount; ++i) {
    if (values.data[i] == kUnchanged) continue;
    int error = before[i].get(fd, kOptions[i]);
    if (!error) error = Value::of(kOptions[i], values.data[i]).set(fd, kOptions[i]);
    if (!error) continue;
    for (size_t done = i; done-- > 0;) {
      if (values.data[done] != kUnchanged) before[done].set(fd, kOptions[done]);
    }
    values.data[0] = static_cast<int32_t>(i);
    return error;
  }
  return std::min(socketOption(fd, SOL_SOCKET, SO_TYPE), 0);
}

int setNoDelay(Thread&, int fd, bool on) {
  int result = setSocketOption(fd, IPPROTO_TCP, TCP_NODELAY, on);
  if (result == 0 || result == -ENOTSOCK) return 0;
  // Each of the other families has its own way to refuse.
  int family = socketOption(fd, SOL_SOCKET, SO_DOMAIN);
  if (family != AF_INET && family != AF_INET6) return std::min(family, 0);
  return result == -EOPNOTSUPP || result == -ENOPROTOOPT ? 0 : result;
}

// Where there are no credentials the kernel makes some up, and a listener gives its own.
int peerCredentials(Thread&, int fd, Span<uint32_t> out) {
  if (out.size < 3) return -EINVAL;
  SocketAddress peer;
  if (getpeername(fd, &peer.any, &peer.size) < 0) return -errno;
  if (peer.any.sa_family != AF_UNIX) return -EAFNOSUPPORT;
  ucred credentials;
  socklen_t size = sizeof credentials;
  if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &credentials, &size) < 0) return -errno;
  if (credentials.uid == static_cast<uid_t>(-1)) return -ENODATA;
  out.data[0] = credentials.pid;
  out.data[1] = credentials.uid;
  out.data[2] = credentials.gid;
  return 0;
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<configureSocket>("configureSocket");
  exports.function<setNoDelay>("setNoDelay");
  exports.function<peerCredentials>("peerCredentials");
});
