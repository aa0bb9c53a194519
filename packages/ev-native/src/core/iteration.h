#pragma once

// Where a loop stands in its current iteration.
struct Iteration {
  enum class Mode {
    kRun,   // libev's own run, which blocks
    kTurn,  // one iteration for Node, which reports how long it would have blocked
    kArm,   // the same for an outer loop, with no poll and no callbacks
  };

  // How long an iteration would have slept; 0 if it found work.
  struct Rest {
    double seconds = 0;
    bool onDescriptors = true;
  };

  bool fellAsleep() const { return rest.seconds > 0; }

  Mode mode = Mode::kRun;
  Rest rest;
  // Without it, a turn that would sleep does so unpolled: the host's own poll finds what is ready.
  bool looks = true;
  // False when libev is only rebuilding its epoll set, for which it also queues fork watchers.
  bool forking = false;
  // Active check watchers, whose events do not count as work.
  unsigned checks = 0;
  // An iteration that fell asleep is taken up again by the next turn, and counts once.
  unsigned uncounted = 0;
  // Changes whenever libev has registered its descriptors afresh.
  unsigned generation = 0;
};
