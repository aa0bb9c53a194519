// libuv shares a signal among all its loops, so each of ours gets its signals through a private libuv loop.
#include <sys/epoll.h>
#include <sys/eventfd.h>

#include <csignal>
#include <map>
#include <mutex>

#include "core/wrapped.h"
#include "hosts/node/node_environment.h"
#include "system/unique_fd.h"
#include "system/user_terminal.h"

namespace {

// What the process does on each signal. libuv installs its handler for a signal's first listener only, whatever
// has replaced it since, and leaves SIG_DFL behind the last, whatever was there before. This makes up for both.
class Dispositions {
 public:
  static Dispositions& ofProcess() {
    static auto* instance = new Dispositions;  // never freed: threads may outlive static destructors
    return *instance;
  }

  int start(uv_signal_t* handle, uv_signal_cb callback, int signum) {
    std::lock_guard guard(lock_);
    if (!libuvs_.sa_handler) learn(handle, callback);
    struct sigaction before = actionOf(signum);
    if (int error = uv_signal_start(handle, callback, signum)) return error;
    Entry& entry = entries_[signum];
    // Node starts with these two ignored. With SIG_DFL, a write could end the process.
    if (entry.handles++ == 0) entry.displaced.sa_handler = signum == SIGPIPE || signum == SIGXFSZ ? SIG_IGN : SIG_DFL;
    displace(signum, before);
    return 0;
  }

  void stop(uv_signal_t* handle) {
    std::lock_guard guard(lock_);
    int signum = handle->signum;
    if (signum == 0) return;
    displace(signum, actionOf(signum));
    uv_signal_stop(handle);
    --entries_[signum].handles;
    update(signum);
  }

  // Follows whatever else may have changed the signal's handler.
  void repair(int signum) {
    std::lock_guard guard(lock_);
    if (entries_.count(signum)) update(signum);
  }

 private:
  struct Entry {
    int handles = 0;
    struct sigaction displaced {};
  };

  static struct sigaction actionOf(int signum) {
    struct sigaction action {};
    sigaction(signum, nullptr, &action);
    return action;
  }

  // libuv's handler has no public name, so have it installed for a moment, on a signal that is ignored by default.
  void learn(uv_signal_t* handle, uv_signal_cb callback) {
    struct sigaction before = actionOf(SIGURG);
    if (uv_signal_start(handle, callback, SIGURG) != 0) return;
    libuvs_ = actionOf(SIGURG);
    uv_signal_stop(handle);
    if (before.sa_handler != libuvs_.sa_handler) sigaction(SIGURG, &before, nullptr);
  }

  void displace(int signum, const struct sigaction& action) {
    if (!libuvs_.sa_handler || action.sa_handler == libuvs_.sa_handler) return;
    if (action.sa_handler != SIG_DFL) entries_[signum].displaced = action;
    sigaction(signum, &libuvs_, nullptr);
  }

  void update(int signum) {
    Entry& entry = entries_[signum];
    struct sigaction action = actionOf(signum);
    if (entry.handles > 0) {
      displace(signum, action);
    } else if (action.sa_handler == SIG_DFL) {
      sigaction(signum, &entry.displaced, nullptr);
      guardUserTerminal(signum);
    } else if (action.sa_handler != libuvs_.sa_handler) {
      entry.displaced = action;
    }
  }

  std::mutex lock_;
  struct sigaction libuvs_ {};
  std::map<int, Entry> entries_;
};

class LibuvSignals final : public SignalSource {
 public:
  explicit LibuvSignals(Listener listener) : listener_(std::move(listener)) {}

  ~LibuvSignals() override {
    if (open_) uv_loop_close(&uv_);
  }

  int open() override {
    // uv_loop_init leaks a descriptor when it runs out half-way, so see first that there are enough.
    UniqueFd spares[5];
    for (UniqueFd& spare : spares) {
      spare.reset(eventfd(0, EFD_CLOEXEC));
      if (!spare) return -errno;
    }
    for (UniqueFd& spare : spares) spare.reset();
    if (int error = uv_loop_init(&uv_)) return error;
    open_ = true;
    uv_.data = this;
    // libuv aborts if it cannot register its two descriptors, but does not mind finding them registered.
    for (int fd : {uv_.signal_pipefd[0], uv_.async_io_watcher.fd}) {
      epoll_event event{EPOLLIN, {}};
      event.data.fd = fd;
      if (__real_epoll_ctl(uv_backend_fd(&uv_), EPOLL_CTL_ADD, fd, &event) < 0) return -errno;
    }
    // The pipe, not the loop's epoll descriptor: the kernel limits how deep those nest.
    return uv_.signal_pipefd[0];
  }

  int add(int signum) override {
    uv_signal_t* handle = &handles_[signum];
    uv_signal_init(&uv_, handle);
    auto onSignal = [](uv_signal_t* caught, int number) {
      static_cast<LibuvSignals*>(caught->loop->data)->listener_(number);
    };
    return Dispositions::ofProcess().start(handle, onSignal, signum);
  }

  void remove(int signum) override {
    uv_signal_t& handle = handles_[signum];
    Dispositions::ofProcess().stop(&handle);
    bool closed = false;
    handle.data = &closed;
    auto onClosed = [](uv_handle_t* done) { *static_cast<bool*>(done->data) = true; };
    uv_close(reinterpret_cast<uv_handle_t*>(&handle), onClosed);
    while (!closed) collect();
    handles_.erase(signum);
  }

  void collect() override { uv_run(&uv_, UV_RUN_NOWAIT); }

 private:
  Listener listener_;
  uv_loop_t uv_;
  bool open_ = false;
  std::map<int, uv_signal_t> handles_;
};

}  // namespace

std::unique_ptr<SignalSource> NodeEnvironment::makeSignalSource(SignalSource::Listener listener) {
  return std::make_unique<LibuvSignals>(std::move(listener));
}

void NodeEnvironment::repairSignal(int signum) { Dispositions::ofProcess().repair(signum); }
