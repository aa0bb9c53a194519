// When the watchers that mark a point in an iteration are due. In Node's loop, an iteration that sleeps takes
// several runs of libev, each of which queues them all.
#pragma once

#include <optional>
#include <utility>

#include "core/libev_watcher.h"
#include "core/services.h"

class Phase {
 public:
  explicit Phase(Services& loop) : loop_(loop) {}
  Phase(const Phase&) = delete;

 protected:
  bool arming() const { return loop_.iteration().mode == Iteration::Mode::kArm; }

  Services& loop_;
};

struct IdlePhase : Phase {
  using Libev = LibevWatcher<ev_idle, ev_idle_start, ev_idle_stop>;
  using Phase::Phase;

  bool due() const { return !arming(); }
};

// It belongs to the first run of an iteration.
struct PreparePhase : Phase {
  using Libev = LibevWatcher<ev_prepare, ev_prepare_start, ev_prepare_stop>;
  using Phase::Phase;

  bool due() {
    if (loop_.iteration().mode != Iteration::Mode::kTurn) return !arming();
    return std::exchange(ranIn, loop_.iterationCount()) != loop_.iterationCount();
  }

  std::optional<unsigned> ranIn;
};

// It belongs to the last.
struct CheckPhase : Phase {
  using Libev = LibevWatcher<ev_check, ev_check_start, ev_check_stop>;
  explicit CheckPhase(Services& loop) : Phase(loop) { ++loop.iteration().checks; }
  ~CheckPhase() { --loop_.iteration().checks; }

  bool due() const { return !arming() && !loop_.iteration().fellAsleep(); }
};

struct ForkPhase : Phase {
  using Libev = LibevWatcher<ev_fork, ev_fork_start, ev_fork_stop>;
  using Phase::Phase;

  bool due() const { return loop_.iteration().forking; }
};
