// Makes one loop the host of another. Unlike ev_embed it follows the inner loop's timers and a rebuilt epoll
// set, and never runs the inner loop's callbacks behind the user's back.
#include "core/libev_watcher.h"
#include "core/loop_binding.h"

namespace {

class EmbedWatcher final : public Watcher, Participant, Host {
 public:
  EmbedWatcher(Services& outer, Slot slot, std::shared_ptr<Guest> inner)
      : Participant(outer), inner_(std::move(inner)), io_(outer.raw()), timer_(outer.raw()), slot_(slot) {
    io_.bind<&EmbedWatcher::onDue>(this, outer.slots().priority(slot));
    timer_.bind<&EmbedWatcher::onDue>(this, outer.slots().priority(slot));
    inner_->embedIn(this);
  }

  ~EmbedWatcher() override { inner_->embedIn(nullptr); }

  void setPriority(int priority) override {
    io_.setPriority(priority);
    timer_.setPriority(priority);
  }

 private:
  void wake() override {
    stale_ = true;
    loop_.wake();
  }

  void forgetDescriptor() override { io_.stop(); }
  void fork() override { inner_->fork(); }

  void settle() override {
    if (!stale_ || inner_->running()) return;
    stale_ = false;
    double seconds = inner_->arm();
    int fd = inner_->descriptor();
    if (!io_.started() && fd >= 0) io_.watch(fd, EV_READ);
    timer_.expireAfter(seconds > 0 ? loop_.clock().delayUntil(loop_.clock().now() + seconds) : -1);
  }

  void onDue(int) {
    stale_ = true;
    loop_.slots().post(slot_, EV_EMBED);
  }

  std::shared_ptr<Guest> inner_;
  LibevIo io_;
  LibevTimer timer_;
  Slot slot_;
  bool stale_ = true;
};

int embedStart(Services& outer, Slot slot, uint32_t innerId) {
  auto inner = outer.environment().find(innerId);
  if (!inner || inner.get() == &outer || ev_backend(inner->raw()) != EVBACKEND_EPOLL) return -EINVAL;
  outer.slots().drop(slot);
  outer.slots().install(slot, std::make_unique<EmbedWatcher>(outer, slot, inner));
  return 0;
}

}  // namespace

static const Exporter kExporter([](Exports& exports) { exports.function<embedStart>("embedStart"); });
