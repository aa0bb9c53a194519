#pragma once

#include "core/services.h"

// Moves a simulated clock: wherever the loop would sleep, time jumps to the next thing that is due.
class Simulation {
 public:
  explicit Simulation(Services& loop) : loop_(loop) {}

  // Lets `seconds` pass, then posts an event to `done`.
  void advance(double seconds, Slot done);
  bool advancing() const { return done_ != 0; }
  // Takes the place of a sleep while advancing. `deadline` is that of the next thing due, on the loop's clock.
  void step(double deadline);

 private:
  Services& loop_;
  double target_ = 0;
  Slot done_ = 0;
};
