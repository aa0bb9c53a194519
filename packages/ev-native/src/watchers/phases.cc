// The watchers that mark a point in an iteration: idle, prepare, check and fork.
#include "watchers/phases.h"

#include "core/loop_binding.h"

namespace {

template <class Kind>
class PhaseWatcher final : public Watcher {
 public:
  PhaseWatcher(Services& loop, Slot slot) : loop_(loop), slot_(slot), phase_(loop), watcher_(loop.raw()) {
    watcher_.template bind<&PhaseWatcher::onEvent>(this, loop.slots().priority(slot));
    watcher_.start();
  }

  void setPriority(int priority) override { watcher_.setPriority(priority); }

  static void start(Services& loop, Slot slot) {
    loop.slots().install(slot, std::make_unique<PhaseWatcher>(loop, slot));
  }

 private:
  void onEvent(int revents) {
    if (phase_.due()) loop_.slots().post(slot_, revents);
  }

  Services& loop_;
  Slot slot_;
  Kind phase_;
  typename Kind::Libev watcher_;
};

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<PhaseWatcher<IdlePhase>::start>("idleStart");
  exports.function<PhaseWatcher<PreparePhase>::start>("prepareStart");
  exports.function<PhaseWatcher<CheckPhase>::start>("checkStart");
  exports.function<PhaseWatcher<ForkPhase>::start>("forkStart");
});
