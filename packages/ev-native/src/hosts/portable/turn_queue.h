#pragma once

#include <deque>
#include <memory>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/host.h"
#include "hosts/portable/waker.h"

// A thread's attached loops. Those that have work wait in line for `serve`; the waker watches those that sleep.
class TurnQueue : public std::enable_shared_from_this<TurnQueue> {
 public:
  // The bits of the result of `serve`: whether to call it again without being woken, and whether a loop keeps the
  // process alive. lib/hosts/portable/turns.ts has the same list.
  enum State { kBusy = 1, kAlive = 2 };

  Waker& waker() { return *waker_; }
  std::shared_ptr<Host> attach(Guest& loop);
  // Gives the loops in line one turn each, for a bounded time. Only one, because a loop's promises cannot run before
  // this returns, and its next turn has to see what they did.
  int serve();

 private:
  class Member;

  void enqueue(Member& member);
  void enqueueDue(double now);
  void setDeadline(Member& member, double deadline);
  void setAlive(Member& member, bool alive);
  void remove(Member& member);

  std::shared_ptr<Waker> waker_ = std::make_shared<Waker>();
  std::unordered_map<int, Member*> byId_;
  std::deque<Member*> line_;
  std::set<std::pair<double, Member*>> deadlines_;
  std::vector<int> ready_;
  int alive_ = 0;
  // Whether `serve` is running, or JavaScript will call it without being woken.
  bool serving_ = false;
};
