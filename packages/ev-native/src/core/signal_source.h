#pragma once

#include <functional>

// How a host brings signals to one loop, without taking them from `process.on` or from other loops.
class SignalSource {
 public:
  using Listener = std::function<void(int signum)>;

  virtual ~SignalSource() = default;

  // Returns a descriptor that is readable while signals wait to be collected, or a negated errno.
  virtual int open() = 0;
  // Returns 0 or a negated errno. Either way, `remove` follows in the end.
  virtual int add(int signum) = 0;
  virtual void remove(int signum) = 0;
  // Tells the listener of the signals that have arrived. `remove` may do so too.
  virtual void collect() = 0;
};
