#pragma once

#include "core/protocol.h"

class Loop;

// Moves a simulated clock: wherever the loop would sleep, time jumps to the next thing that is due.
class Simulation {
 public:
  explicit Simulation(Loop& loop) : loop_(loop) {}

  // Lets `seconds` pass, then posts an event to `done`.
  void advance(double seconds, Slot done);
  bool advancing() const { return done_ != 0; }
  // Takes the place of a sleep, unless it returns false.
  bool step();

 private:
  Loop& loop_;
  double target_ = 0;
  Slot done_ = 0;
};
