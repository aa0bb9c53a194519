// ev_signal would replace the handlers behind `process.on`. libuv shares a signal among all its loops, so the
// signals come through a private libuv loop, whose descriptor libev watches.
#include <sys/eventfd.h>
#include <uv.h>

#include <csignal>
#include <map>

#include "core/libev_watcher.h"
#include "core/loop_binding.h"
#include "system/unique_fd.h"

namespace {

class Signals {
 public:
  explicit Signals(Services& loop) : loop_(loop), io_(loop.raw()) {}

  ~Signals() {
    if (!open_) return;
    io_.stop();
    uv_loop_close(&uv_);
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
    io_.bind<&Signals::pump>(this, EV_MAXPRI);
    io_.watch(uv_backend_fd(&uv_), EV_READ);
    return 0;
  }

  int add(int signum, Slot slot) {
    auto [entry, isNew] = listeners_.try_emplace(signum);
    entry->second.slots.push_back(slot);
    if (!isNew) return 0;
    uv_signal_t* handle = &entry->second.handle;
    uv_signal_init(&uv_, handle);
    auto onSignal = [](uv_signal_t* caught, int number) { static_cast<Signals*>(caught->loop->data)->feed(number); };
    int error = uv_signal_start(handle, onSignal, signum);
    if (error) {
      remove(signum, slot);
    } else {
      pump(0);  // libuv registers its signal pipe only when it runs
    }
    return error;
  }

  void remove(int signum, Slot slot) {
    auto& [handle, slots] = listeners_[signum];
    slots.erase(std::find(slots.begin(), slots.end(), slot));
    if (!slots.empty()) return;

    bool closed = false;
    handle.data = &closed;
    auto onClosed = [](uv_handle_t* done) { *static_cast<bool*>(done->data) = true; };
    uv_close(reinterpret_cast<uv_handle_t*>(&handle), onClosed);
    keepIgnoring(signum);
    while (!closed) pump(0);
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

  void pump(int) { uv_run(&uv_, UV_RUN_NOWAIT); }

  // Node starts with these two ignored. libuv leaves SIG_DFL behind, and then a write could end the process.
  static void keepIgnoring(int signum) {
    struct sigaction action;
    if (signum != SIGPIPE && signum != SIGXFSZ) return;
    if (sigaction(signum, nullptr, &action) == 0 && action.sa_handler == SIG_DFL) signal(signum, SIG_IGN);
  }

  Services& loop_;
  uv_loop_t uv_;
  bool open_ = false;
  LibevIo io_;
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

void feedSignalEvent(Services& loop, int signum) {
  if (auto signals = loop.existing<Signals>()) signals->feed(signum);
}

}  // namespace

void exportSignal(Exports& exports) {
  exports.function<signalStart>("signalStart");
  exports.function<feedSignalEvent>("feedSignalEvent");
}
