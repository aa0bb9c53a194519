#include <list>

#include "core/libev_watcher.h"
#include "core/loop_binding.h"
#include "system/file_identity.h"
#include "watchers/urgent.h"

namespace {

class Crowd;
class IoWatcher;

void failSlot(Services& loop, Slot slot) {
  loop.slots().post(slot, EV_ERROR | EV_READ | EV_WRITE);
  loop.slots().expire(slot);
}

// For each descriptor, the first of its watchers. libev has the same lists, but keeps them to itself.
struct Watched final : DescriptorTable {
  static std::shared_ptr<Watched> of(Services& loop) {
    return std::static_pointer_cast<Watched>(
        loop.shared<DescriptorTable>([&] { return std::make_shared<Watched>(loop); }));
  }

  explicit Watched(Services& loop) : loop(loop) {}

  IoWatcher* first(int fd) const { return static_cast<size_t>(fd) < firsts.size() ? firsts[fd] : nullptr; }
  void fail(int fd) override;
  void failAll(int error) override;
  bool isUsers(int fd) const override;

  int addUrgent(int fd, const struct stat& status);
  void removeUrgent(int fd);
  void feedUrgent(int fd, bool fromKernel);

  Services& loop;
  std::shared_ptr<UrgentSet> urgent;  // while a watcher needs it
  std::vector<IoWatcher*> firsts;
};

class IoWatcher : public Watcher {
 public:
  IoWatcher(Services& loop, Slot slot, int fd, int events, const FileIdentity& identity, const struct stat& status)
      : loop_(loop),
        watched_(Watched::of(loop)),
        io_(loop.raw()),
        identity_(identity),
        slot_(slot),
        urgent_(events & kUrgent),
        trusted_(ev_backend(loop.raw()) == EVBACKEND_EPOLL && (S_ISSOCK(status.st_mode) || S_ISFIFO(status.st_mode))) {
    if (watched_->firsts.size() <= static_cast<size_t>(fd)) watched_->firsts.resize(fd + 1);
    next_ = std::exchange(watched_->firsts[fd], this);
    if (next_) next_->prev_ = this;
    io_.bind<&IoWatcher::onEvent>(this, loop.slots().priority(slot));
    io_.watch(fd, events & (EV_READ | EV_WRITE));
  }

  ~IoWatcher() override {
    (prev_ ? prev_->next_ : watched_->firsts[io_.raw()->fd]) = next_;
    if (next_) next_->prev_ = prev_;
    if (urgent_) watched_->removeUrgent(io_.raw()->fd);
  }

  const FileIdentity& identity() const { return identity_; }
  IoWatcher* next() const { return next_; }
  virtual bool isUsers() const { return (loop_.slots().record(slot_).flags & kLevelMask) != kSystemLevel; }
  void setPriority(int priority) override { io_.setPriority(priority); }

  // The same object, if it is the crowd for such watchers.
  virtual Crowd* crowdFor(int /* events */, int /* priority */) { return nullptr; }

  virtual void fail() { failSlot(loop_, slot_); }

  void feedUrgent() {
    if (urgent_) post(kUrgent);
  }

 protected:
  virtual void post(int revents) { loop_.slots().post(slot_, revents); }

  Services& loop_;
  std::shared_ptr<Watched> watched_;
  LibevIo io_;

 private:
  void onEvent(int revents) {
    if (!io_.started() || !stillOurs()) return fail();
    post(revents);
  }

  // The kernel does not say when a watched descriptor is closed. poll and select go on with whatever file takes
  // its number, and epoll with the old file while a duplicate lives. So look: at every event, except that on
  // epoll a socket or pipe is checked at its first event after each registration and then at every 256th.
  bool stillOurs() {
    auto generation = static_cast<uint16_t>(loop_.iteration().generation);
    if (trusted_ && generation == generation_ && ++unchecked_ != 0) return true;
    generation_ = generation;
    return identity_.isBehind(io_.raw()->fd);
  }

  FileIdentity identity_;
  IoWatcher* next_;
  IoWatcher* prev_ = nullptr;
  Slot slot_;
  uint16_t generation_ = 0;
  uint8_t unchecked_ = 0;
  const bool urgent_;
  const bool trusted_;
};

// libev takes linear time to stop one of a descriptor's watchers, and to register any change among them. So past the
// first few, the user's watchers that have the same events and priority share one of libev's.
class Crowd final : public IoWatcher, public std::enable_shared_from_this<Crowd> {
 public:
  static constexpr int kMostAlone = 8;

  class Member final : public Watcher {
   public:
    Member(std::shared_ptr<Crowd> crowd, Slot slot) : slot_(slot) { join(std::move(crowd)); }
    ~Member() override { crowd_->slots_.erase(place_); }

    void setPriority(int priority) override {
      auto next = crowd_->withPriority(priority, slot_);
      if (!next) return;
      crowd_->slots_.erase(place_);
      join(std::move(next));
    }

   private:
    void join(std::shared_ptr<Crowd> crowd) {
      crowd_ = std::move(crowd);
      place_ = crowd_->slots_.insert(crowd_->slots_.end(), slot_);
    }

    std::shared_ptr<Crowd> crowd_;
    std::list<Slot>::iterator place_;
    Slot slot_;
  };

  Crowd(Services& loop, Slot slot, int fd, int events, const FileIdentity& identity, const struct stat& status)
      : IoWatcher(loop, slot, fd, events, identity, status), status_(status), events_(events) {}

  // The crowd for the watcher in `slot`, made if need be. Null if it needs `URGENT` and cannot have it.
  static std::shared_ptr<Crowd> of(Services& loop, Slot slot, int priority, int fd, int events,
                                   const FileIdentity& identity, const struct stat& status) {
    auto watched = Watched::of(loop);
    for (IoWatcher* each = watched->first(fd); each; each = each->next()) {
      Crowd* crowd = each->crowdFor(events, priority);
      if (!crowd) continue;
      // As for any start, libev has to register the number again.
      crowd->io_.watch(fd, events & (EV_READ | EV_WRITE));
      return crowd->shared_from_this();
    }
    if (events & kUrgent && watched->addUrgent(fd, status) < 0) return nullptr;
    auto crowd = std::make_shared<Crowd>(loop, slot, fd, events, identity, status);
    crowd->setPriority(priority);
    return crowd;
  }

  Crowd* crowdFor(int events, int priority) override {
    return events == events_ && priority == io_.raw()->priority ? this : nullptr;
  }

  bool isUsers() const override { return true; }

  void fail() override {
    auto self = shared_from_this();  // the last member would take the crowd with it
    while (!slots_.empty()) failSlot(loop_, slots_.front());
  }

 private:
  void post(int revents) override {
    for (Slot slot : slots_) loop_.slots().post(slot, revents);
  }

  std::shared_ptr<Crowd> withPriority(int priority, Slot slot) {
    return of(loop_, slot, priority, io_.raw()->fd, events_, identity(), status_);
  }

  std::list<Slot> slots_;
  struct stat status_;
  int events_;
};

bool isCrowded(const IoWatcher* first) {
  int count = 0;
  for (const IoWatcher* each = first; each && count < Crowd::kMostAlone; each = each->next()) ++count;
  return count == Crowd::kMostAlone;
}

void Watched::fail(int fd) {
  while (IoWatcher* watcher = first(fd)) watcher->fail();
}

void Watched::failAll(int error) {
  for (int fd = 0; static_cast<size_t>(fd) < firsts.size(); ++fd) {
    if (!isUsers(fd)) continue;
    loop.refusals()[fd] = error;
    fail(fd);
  }
}

bool Watched::isUsers(int fd) const {
  IoWatcher* watcher = first(fd);
  while (watcher && !watcher->isUsers()) watcher = watcher->next();
  return watcher;
}

int Watched::addUrgent(int fd, const struct stat& status) {
  if (!urgent) urgent = std::make_shared<UrgentSet>(loop, [this](int ready) { feedUrgent(ready, true); });
  int error = urgent->add(fd, status);
  if (urgent->empty()) urgent.reset();
  return error;
}

void Watched::removeUrgent(int fd) {
  urgent->remove(fd);
  if (urgent->empty()) urgent.reset();
}

void Watched::feedUrgent(int fd, bool fromKernel) {
  auto self = of(loop);  // the last watcher would take this table with it
  if (fromKernel && first(fd) && !first(fd)->identity().isBehind(fd)) return fail(fd);
  for (IoWatcher* watcher = first(fd); watcher; watcher = watcher->next()) watcher->feedUrgent();
}

int ioStart(Services& loop, Slot slot, int fd, int events) {
  // That the descriptor is open also bounds the arrays that libev sizes by its number.
  struct stat status;
  if (fstat(fd, &status) < 0) return -errno;
  if (loop.environment().isOuterSet(fd)) return -ELOOP;
  if (!loop.refusals().empty()) loop.refusals().erase(fd);

  auto watched = Watched::of(loop);
  if (int error = events & kUrgent ? watched->addUrgent(fd, status) : 0) return error;
  IoWatcher* other = watched->first(fd);
  FileIdentity identity(fd, status);
  if (other && !(other->identity() == identity)) {
    loop.slots().drop(slot);
    watched->fail(fd);
  }
  if (!isCrowded(watched->first(fd)) || (loop.slots().record(slot).flags & kLevelMask) == kSystemLevel) {
    loop.slots().install(slot, std::make_unique<IoWatcher>(loop, slot, fd, events, identity, status));
    return 0;
  }
  auto crowd = Crowd::of(loop, slot, loop.slots().priority(slot), fd, events, identity, status);
  // A crowd has an entry of its own in the urgent set.
  if (events & kUrgent) watched->removeUrgent(fd);
  if (!crowd) return -ENOMEM;
  loop.slots().install(slot, std::make_unique<Crowd::Member>(std::move(crowd), slot));
  return 0;
}

int ioRefusal(Services& loop, int fd) {
  auto found = loop.refusals().find(fd);
  return found == loop.refusals().end() ? 0 : -found->second;
}

void feedFdEvent(Services& loop, int fd, int revents) {
  ev_feed_fd_event(loop.raw(), fd, revents);
  if (revents & kUrgent) Watched::of(loop)->feedUrgent(fd, false);
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<ioStart>("ioStart");
  exports.function<ioRefusal>("ioRefusal");
  exports.function<feedFdEvent>("feedFdEvent");
});
