#pragma once

#include <ev.h>
#include <napi.h>

#include <memory>
#include <unordered_map>
#include <vector>

#include "core/backend.h"
#include "core/clock.h"
#include "core/host.h"
#include "core/simulation.h"
#include "core/slots.h"
#include "core/timers.h"

class Environment;

// Something that has a say in each iteration of a loop, for as long as it exists.
class Participant {
 public:
  explicit Participant(Loop& loop);
  Participant(const Participant&) = delete;
  virtual ~Participant();

  // JavaScript has run, and libev is about to go on.
  virtual void settle() {}
  virtual void fork() {}
  // On the loop's clock. Only a simulation asks.
  virtual double nextDeadline() const { return INFINITY; }

 protected:
  Loop& loop_;
};

// One libev loop, and the exchange of commands and events with JavaScript around each of its iterations.
class Loop : public std::enable_shared_from_this<Loop> {
 public:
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

  // Makes a loop the one that wrapped calls go to.
  class Scope {
   public:
    explicit Scope(Loop& loop);
    Scope(const Scope&) = delete;
    ~Scope();

   private:
    Loop* outer_;
  };

  // Surrounds a change made outside an iteration: queued commands come first, and its events are passed on.
  class Change : Scope {
   public:
    explicit Change(Loop& loop) : Scope(loop), loop_(loop) { loop.flush(); }
    ~Change();

   private:
    Loop& loop_;
  };

  static Loop& current();

  Loop(Environment& environment, napi_value headerArray, Header& header, bool simulated);
  ~Loop();
  // Returns 0 or a negated errno.
  int open(int id, unsigned flags, bool attach);
  // Stops everything at once. libev's loop is freed with this object, which callers of libev keep alive.
  void close();
  void moveRecords(napi_value array, Record* records, size_t count);

  Environment& environment() const { return environment_; }
  struct ev_loop* raw() const {
    return raw_.get();
  }
  int id() const { return id_; }
  Header& header() const { return header_; }
  Slots& slots() { return slots_; }
  Clock& clock() { return clock_; }
  const Clock& clock() const { return clock_; }
  Backend& backend() { return backend_; }
  Timers& timers() { return timers_; }
  Simulation& simulation() { return simulation_; }
  Host* host() const { return host_; }
  // Kept until the loop closes, because closing an inotify descriptor blocks for milliseconds.
  UniqueFd& inotify() { return inotify_; }

  // The one T of this loop, which lives while someone holds it. `make` may return null.
  template <class T, class Make>
  std::shared_ptr<T> shared(Make make) {
    auto part = existing<T>();
    if (!part) shared_[&kKey<T>] = part = make();
    return part;
  }

  template <class T>
  std::shared_ptr<T> existing() const {
    auto found = shared_.find(&kKey<T>);
    return found == shared_.end() ? nullptr : std::static_pointer_cast<T>(found->second.lock());
  }

  void run(int flags);
  // Without `look`, a turn that would sleep does so unpolled: the host's own poll finds what is ready.
  Rest turn(bool look);
  double arm();
  // Asks the host for a turn.
  void wake();
  // Hands the loop to an outer one, or with null takes it back.
  void embedIn(Host* outer);
  void fork();
  // Makes libev take note that the wall clock has moved against the loop's own.
  void rereadWallClock();
  // Ends every run, because JavaScript cannot be entered.
  void interrupt();

  Mode mode() const { return mode_; }
  bool looks() const { return look_; }
  bool running() const { return runs_ > 0; }
  bool interrupted() const { return interrupted_; }
  bool alive() const { return header_.refs > 0 || header_.fresh; }
  // An iteration that fell asleep is taken up again by the next turn, and counts once.
  unsigned iteration() const { return ev_iteration(raw()) - uncounted_; }
  bool fellAsleep() const { return rest_.seconds > 0; }
  // False when libev is only rebuilding its epoll set, for which it also queues fork watchers.
  bool forking() const { return forking_; }
  void countChecks(int change) { checks_ += change; }
  double nextDeadline();

  // For Backend, before and after the poll.
  double limitWait(double timeout);
  void waited(Rest rest);

 private:
  friend class Participant;
  template <class T>
  static inline char kKey;

  Rest iterate(Mode mode, int flags);
  void onPending();
  void collect();
  void flush();
  void settle();

  Environment& environment_;
  Napi::ObjectReference headerArray_;
  Napi::ObjectReference recordArray_;
  Header& header_;
  std::unique_ptr<struct ev_loop, decltype(&ev_loop_destroy)> raw_{nullptr, ev_loop_destroy};
  Clock clock_;
  Slots slots_;
  Backend backend_{*this};
  Timers timers_{*this};
  Simulation simulation_{*this};
  UniqueFd inotify_;
  std::unordered_map<const void*, std::weak_ptr<void>> shared_;
  std::vector<Participant*> participants_;

  std::shared_ptr<Host> attachment_;
  Host* host_ = nullptr;
  int id_ = -1;
  bool attach_ = false;
  bool closed_ = false;
  bool interrupted_ = false;
  bool forking_ = false;
  bool holding_ = false;  // whether we hold the reference on libev's loop

  Mode mode_ = Mode::kRun;
  Rest rest_;
  bool polled_ = false;
  bool stirred_ = false;
  bool look_ = true;
  int runs_ = 0;
  unsigned checks_ = 0;
  unsigned uncounted_ = 0;
};
