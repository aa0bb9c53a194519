#pragma once

// The other addons that use a loop through node_ev.h, as the loop sees them.
class Clients {
 public:
  // Whether events wait for their callbacks.
  virtual bool pending() const = 0;
  // Calls back for the events of `lowestLevel` and above. `nested` says that JavaScript is on the stack already.
  // False means that JavaScript cannot run.
  virtual bool deliver(int lowestLevel, bool nested) = 0;
  // Stops the watchers on `fd`, and gives each an EV_ERROR event.
  virtual void failDescriptor(int fd) = 0;
  // Tells each client, and drops their watchers.
  virtual void close() = 0;

 protected:
  ~Clients() = default;
};
