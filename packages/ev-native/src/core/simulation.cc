#include "core/simulation.h"

void Simulation::advance(double seconds, Slot done) {
  target_ = loop_.clock().simulatedNow() + seconds;
  done_ = done;
}

void Simulation::step(double deadline) {
  Clock& clock = loop_.clock();
  if (clock.simulatedNow() >= target_) {
    loop_.slots().post(done_, EV_CUSTOM);
    done_ = 0;
  } else if (clock.suspended()) {
    clock.simulate(target_);
  } else {
    // The floor keeps time moving when libev waits for something other than a deadline of ours.
    double delay = std::max(deadline - clock.now(), 1e-6);
    clock.simulate(std::min(target_, clock.simulatedNow() + delay));
  }
}
