// ev_signal would replace the handlers behind `process.on`. libuv shares a signal among all its loops, so the
// signals come through a private libuv loop, whose signal pipe libev watches.
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <uv.h>

#include <csignal>
#include <map>
#include <mutex>

#include "core/libev_watcher.h"
#include "core/loop_binding.h"
#include "core/wrapped.h"
#include "system/unique_fd.h"

namespace {

// Seconds between looks at the pipe while libev cannot watch it.
constexpr double kPollInterval = 0.05;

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
    } else if (action.sa_handler != libuvs_.sa_handler) {
      entry.displaced = action;
    }
  }

  std::mutex lock_;
  struct sigaction libuvs_ {};
  std::map<int, Entry> entries_;
};

class Signals {
 public:
  explicit Signals(Services& loop) : loop_(loop), io_(loop.raw()), retry_(loop.raw()) {
    io_.bind<&Signals::onReadable>(this, EV_MAXPRI);
    retry_.bind<&Signals::watch>(this, EV_MAXPRI);
  }

  ~Signals() {
    io_.stop();
    if (open_) uv_loop_close(&uv_);
  }

  int open() {
    if (open_) return 0;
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
    watch(0);
    return 0;
  }

  int add(int signum, Slot slot) {
    auto [entry, isNew] = listeners_.try_emplace(signum);
    entry->second.slots.push_back(slot);
    if (!isNew) return 0;
    uv_signal_t* handle = &entry->second.handle;
    uv_signal_init(&uv_, handle);
    auto onSignal = [](uv_signal_t* caught, int number) { static_cast<Signals*>(caught->loop->data)->feed(number); };
    int error = Dispositions::ofProcess().start(handle, onSignal, signum);
    if (error) remove(signum, slot);
    return error;
  }

  void remove(int signum, Slot slot) {
    auto& [handle, slots] = listeners_[signum];
    slots.erase(std::find(slots.begin(), slots.end(), slot));
    if (!slots.empty()) return;

    Dispositions::ofProcess().stop(&handle);
    bool closed = false;
    handle.data = &closed;
    auto onClosed = [](uv_handle_t* done) { *static_cast<bool*>(done->data) = true; };
    uv_close(reinterpret_cast<uv_handle_t*>(&handle), onClosed);
    while (!closed) pump();
    listeners_.erase(signum);
  }

  void feed(int signum) {
    auto entry = listeners_.find(signum);
    if (entry == listeners_.end()) return;
    for (Slot slot : entry->second.slots) loop_.slots().post(slot, EV_SIGNAL);
  }

 private:
  struct Listeners {
    uv_signal_t handle;
    std::vector<Slot> slots;
  };

  void pump() { uv_run(&uv_, UV_RUN_NOWAIT); }

  // The pipe, not the loop's epoll descriptor: the kernel limits how deep those nest.
  void watch(int) { io_.watch(uv_.signal_pipefd[0], EV_READ); }

  void onReadable(int revents) {
    if (revents & EV_ERROR) retry_.expireAfter(kPollInterval);
    pump();
  }

  Services& loop_;
  uv_loop_t uv_;
  bool open_ = false;
  LibevIo io_;
  LibevTimer retry_;
  std::map<int, Listeners> listeners_;
};

class SignalWatcher final : public Watcher {
 public:
  SignalWatcher(std::shared_ptr<Signals> signals, int signum, Slot slot)
      : signals_(std::move(signals)), signum_(signum), slot_(slot) {}
  ~SignalWatcher() override { signals_->remove(signum_, slot_); }

 private:
  std::shared_ptr<Signals> signals_;
  int signum_;
  Slot slot_;
};

int signalStart(Services& loop, Slot slot, int signum) {
  auto signals = loop.shared<Signals>([&] { return std::make_shared<Signals>(loop); });
  int error = signals->open();
  if (error == 0) error = signals->add(signum, slot);
  if (error == 0) loop.slots().install(slot, std::make_unique<SignalWatcher>(signals, signum, slot));
  return error;
}

void signalRepair(Thread&, int signum) { Dispositions::ofProcess().repair(signum); }

void feedSignalEvent(Services& loop, int signum) {
  if (auto signals = loop.existing<Signals>()) signals->feed(signum);
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<signalStart>("signalStart");
  exports.function<signalRepair>("signalRepair");
  exports.function<feedSignalEvent>("feedSignalEvent");
});
