#pragma once

#include <ev.h>

#include <cmath>
#include <memory>
#include <unordered_map>
#include <vector>

#include "core/clock.h"
#include "core/iteration.h"
#include "core/slots.h"

class Environment;
class Services;

// Something that has a say in each iteration of a loop, for as long as it exists.
class Participant {
 public:
  explicit Participant(Services& loop);
  Participant(const Participant&) = delete;
  virtual ~Participant();

  // JavaScript has run, and libev is about to go on.
  virtual void settle() {}
  virtual void fork() {}
  // On the loop's clock. Only a simulation asks.
  virtual double nextDeadline() const { return INFINITY; }

 protected:
  Services& loop_;
};

// The shared part that knows a loop's watchers by descriptor.
class DescriptorTable {
 public:
  // Stops the watchers on `fd`, and gives each an EV_ERROR event.
  virtual void fail(int fd) = 0;
  // The same for all of the user's watchers, with an errno for a reason.
  virtual void failAll(int error) = 0;
  // Whether `fd` has a watcher that is not the library's own.
  virtual bool isUsers(int fd) const = 0;

 protected:
  ~DescriptorTable() = default;
};

// All that a type of watcher sees of its loop.
class Services {
 public:
  // Makes a loop the one that wrapped calls go to.
  class Scope {
   public:
    explicit Scope(Services& loop);
    Scope(const Scope&) = delete;
    ~Scope();

   private:
    Services* outer_;
  };

  // Surrounds a change made outside an iteration: queued commands come first, and its events are passed on.
  class Change : Scope {
   public:
    explicit Change(Services& loop) : Scope(loop), loop_(loop) { loop.flush(); }
    ~Change() { loop_.passOn(); }

   private:
    Services& loop_;
  };

  Environment& environment() const { return environment_; }
  struct ev_loop* raw() const {
    return raw_.get();
  }
  Slots& slots() { return slots_; }
  Clock& clock() { return clock_; }
  const Clock& clock() const { return clock_; }
  Iteration& iteration() { return iteration_; }
  unsigned iterationCount() const { return ev_iteration(raw()) - iteration_.uncounted; }
  // By descriptor, the errno for which its watchers last failed, unless that was a close.
  std::unordered_map<int, int>& refusals() { return refusals_; }

  // Asks the host for a turn.
  virtual void wake() = 0;
  // Makes libev take note that the wall clock has moved against the loop's own.
  void rereadWallClock();

  // The one T of this loop, which lives while someone holds it. `make` may return null.
  template <class T, class Make>
  std::shared_ptr<T> shared(Make make) {
    std::shared_ptr<T> part = existing<T>();
    if (!part) shared_[&kKey<T>] = part = make();
    return part;
  }

  template <class T>
  std::shared_ptr<T> existing() const {
    auto found = shared_.find(&kKey<T>);
    return found == shared_.end() ? nullptr : std::static_pointer_cast<T>(found->second.lock());
  }

  // Holds a part until the loop closes.
  void keep(std::shared_ptr<void> part) { kept_.push_back(std::move(part)); }

 protected:
  Services(Environment& environment, Header& header, bool simulated)
      : environment_(environment), clock_(header, simulated), slots_(header) {}
  ~Services() = default;

  static Services& entered();
  // Applies the queued commands.
  virtual void flush() = 0;
  // Gets the events that a change has caused on their way to JavaScript.
  virtual void passOn() = 0;

  Environment& environment_;
  std::unique_ptr<struct ev_loop, decltype(&ev_loop_destroy)> raw_{nullptr, ev_loop_destroy};
  Clock clock_;
  Slots slots_;
  Iteration iteration_;
  std::vector<Participant*> participants_;
  std::vector<std::shared_ptr<void>> kept_;

 private:
  friend class Participant;
  template <class T>
  static inline char kKey;

  std::unordered_map<const void*, std::weak_ptr<void>> shared_;
  std::unordered_map<int, int> refusals_;
};
