// The watchers that mark a point in an iteration: idle, prepare, check and fork.
#include <optional>

#include "core/libev_watcher.h"
#include "core/loop_binding.h"

namespace {

template <class Phase, class Raw, auto Start, auto Stop>
class PhaseWatcher : public Watcher {
 public:
  PhaseWatcher(Services& loop, Slot slot) : loop_(loop), slot_(slot), watcher_(loop.raw()) {
    watcher_.template bind<&PhaseWatcher::onEvent>(this, loop.slots().priority(slot));
    watcher_.start();
  }

  void setPriority(int priority) override { watcher_.setPriority(priority); }

  static void start(Services& loop, Slot slot) { loop.slots().install(slot, std::make_unique<Phase>(loop, slot)); }

 protected:
  bool arming() const { return loop_.iteration().mode == Iteration::Mode::kArm; }

  Services& loop_;

 private:
  void onEvent(int revents) {
    if (static_cast<Phase*>(this)->due()) loop_.slots().post(slot_, revents);
  }

  Slot slot_;
  LibevWatcher<Raw, Start, Stop> watcher_;
};

struct Idle final : PhaseWatcher<Idle, ev_idle, ev_idle_start, ev_idle_stop> {
  using PhaseWatcher::PhaseWatcher;
  bool due() const { return !arming(); }
};

// In Node's loop, an iteration that sleeps takes several runs of libev. Prepare watchers belong to the
// first of them and check watchers to the last.
struct Prepare final : PhaseWatcher<Prepare, ev_prepare, ev_prepare_start, ev_prepare_stop> {
  using PhaseWatcher::PhaseWatcher;

  bool due() {
    if (loop_.iteration().mode != Iteration::Mode::kTurn) return !arming();
    return std::exchange(ranIn, loop_.iterationCount()) != loop_.iterationCount();
  }

  std::optional<unsigned> ranIn;
};

struct Check final : PhaseWatcher<Check, ev_check, ev_check_start, ev_check_stop> {
  Check(Services& loop, Slot slot) : PhaseWatcher(loop, slot) { ++loop.iteration().checks; }
  ~Check() override { --loop_.iteration().checks; }
  bool due() const { return !arming() && !loop_.iteration().fellAsleep(); }
};

struct Fork final : PhaseWatcher<Fork, ev_fork, ev_fork_start, ev_fork_stop> {
  using PhaseWatcher::PhaseWatcher;
  bool due() const { return loop_.iteration().forking; }
};

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.function<Idle::start>("idleStart");
  exports.function<Prepare::start>("prepareStart");
  exports.function<Check::start>("checkStart");
  exports.function<Fork::start>("forkStart");
});
