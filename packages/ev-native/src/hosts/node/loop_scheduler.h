#pragma once

#include <deque>
#include <memory>

#include "hosts/node/uv_handle.h"

// Shares the thread between its attached loops and Node. However many of them have work, each iteration of Node's
// loop gives them a bounded time, and those that are left wait in line for the next.
class LoopScheduler : public std::enable_shared_from_this<LoopScheduler> {
 public:
  class Member {
   public:
    // Runs the loop: for several turns if it is `alone`. Returns the seconds taken, and may destroy the member.
    virtual double drive(bool alone) = 0;

   protected:
    ~Member() = default;

   private:
    friend class LoopScheduler;
    bool waiting_ = false;
    bool alive_ = false;
  };

  static std::shared_ptr<LoopScheduler> of(NodeEnvironment& environment);
  explicit LoopScheduler(NodeEnvironment& environment);

  // Puts the member in line, unless it is there.
  void enqueue(Member& member);
  static bool isWaiting(const Member& member) { return member.waiting_; }
  // Drives the member now if there is time for it. Otherwise enqueues it, and returns false.
  bool offer(Member& member);
  // Whether the member keeps the process alive.
  void setAlive(Member& member, bool alive);
  void remove(Member& member);

 private:
  void serve();
  Member& pop();

  std::deque<Member*> line_;
  double spent_ = 0;  // on offers, since libuv's last poll began
  int alive_ = 0;
  UvHandle<uv_idle_t> idle_;
  UvHandle<uv_prepare_t> prepare_;
};
