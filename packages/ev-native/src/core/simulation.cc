#include "core/simulation.h"

#include "core/loop.h"

void Simulation::advance(double seconds, Slot done) {
  target_ = loop_.clock().simulatedNow() + seconds;
  done_ = done;
}

bool Simulation::step() {
  if (!advancing()) return false;
  Clock& clock = loop_.clock();
  if (clock.simulatedNow() >= target_) {
    loop_.slots().post(done_, EV_CUSTOM);
    done_ = 0;
  } else if (clock.suspended()) {
    clock.simulate(target_);
  } else {
    // The floor keeps time moving when libev waits for something other than a deadline of ours.
    double delay = std::max(loop_.nextDeadline() - clock.now(), 1e-6);
    clock.simulate(std::min(target_, clock.simulatedNow() + delay));
  }
  return true;
}
