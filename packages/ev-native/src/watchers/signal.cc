// ev_signal would replace the handlers behind `process.on`, so the signals come from the host, by way of a descriptor
// that libev watches.
#include <map>

#include "core/libev_watcher.h"
#include "core/loop_binding.h"

namespace {

// Seconds between looks at the descriptor while libev cannot watch it.
constexpr double kPollInterval = 0.05;

class Signals {
 public:
  explicit Signals(Services& loop)
      : loop_(loop),
        source_(loop.environment().makeSignalSource([this](int signum) { feed(signum); })),
        io_(loop.raw()),
        retry_(loop.raw()) {
    io_.bind<&Signals::onReadable>(this, EV_MAXPRI);
    retry_.bind<&Signals::watch>(this, EV_MAXPRI);
  }

  int open() {
    if (fd_ >= 0) return 0;
    fd_ = source_->open();
    if (fd_ < 0) return fd_;
    watch(0);
    return 0;
  }

  int add(int signum, Slot slot) {
    auto [entry, isNew] = slots_.try_emplace(signum);
    entry->second.push_back(slot);
    int error = isNew ? source_->add(signum) : 0;
    if (error) remove(signum, slot);
    return error;
  }

  void remove(int signum, Slot slot) {
    auto& slots = slots_[signum];
    slots.erase(std::find(slots.begin(), slots.end(), slot));
    if (!slots.empty()) return;
    slots_.erase(signum);
    source_->remove(signum);
  }

  void feed(int signum) {
    auto entry = slots_.find(signum);
    if (entry == slots_.end()) return;
    for (Slot slot : entry->second) loop_.slots().post(slot, EV_SIGNAL);
  }

 private:
  void watch(int) { io_.watch(fd_, EV_READ); }

  void onReadable(int revents) {
    if (revents & EV_ERROR) retry_.expireAfter(kPollInterval);
    source_->collect();
  }

  Services& loop_;
  std::unique_ptr<SignalSource> source_;
  int fd_ = -1;
  LibevIo io_;
  LibevTimer retry_;
  std::map<int, std::vector<Slot>> slots_;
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

void signalRepair(Environment& environment, int signum) { environment.repairSignal(signum); }

void feedSignalEvent(Services& loop, int signum) {
  if (auto signals = loop.existing<Signals>()) signals->feed(signum);
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<signalStart>("signalStart");
  exports.function<signalRepair>("signalRepair");
  exports.function<feedSignalEvent>("feedSignalEvent");
});
