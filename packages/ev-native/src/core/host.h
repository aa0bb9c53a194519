#pragma once

#include <memory>

class Loop;

// What drives a loop that is not in `run()`: Node's loop, or the loop that embeds it.
class Host {
 public:
  // The loop has changed, and needs a turn soon.
  virtual void wake() = 0;
  // The loop's epoll descriptor is about to close. Its successor may get the same number.
  virtual void forgetDescriptor() = 0;

 protected:
  ~Host() = default;
};

// Attaches the loop to Node's until the result is released.
std::shared_ptr<Host> attachToNode(Loop& loop);
