#include "hosts/node/loop_scheduler.h"

#include <algorithm>

namespace {

// Seconds in each iteration of Node's loop for the loops that libuv wakes, and as many again for those in line.
constexpr double kShare = 500e-6;

}  // namespace

std::shared_ptr<LoopScheduler> LoopScheduler::of(NodeEnvironment& environment) {
  auto scheduler = environment.scheduler().lock();
  if (!scheduler) environment.scheduler() = scheduler = std::make_shared<LoopScheduler>(environment);
  return scheduler;
}

LoopScheduler::LoopScheduler(NodeEnvironment& environment) : idle_(environment), prepare_(environment) {
  idle_.open(this, uv_idle_init);
  prepare_.open(this, uv_prepare_init);
  uv_prepare_start(prepare_.get(),
                   [](uv_prepare_t* prepare) { static_cast<LoopScheduler*>(prepare->data)->spent_ = 0; });
}

void LoopScheduler::enqueue(Member& member) {
  if (std::exchange(member.waiting_, true)) return;
  line_.push_back(&member);
  uv_idle_start(idle_.get(), [](uv_idle_t* idle) { static_cast<LoopScheduler*>(idle->data)->serve(); });
}

// Refusing also ends libuv's run of timers, which on Node 20 lasts for as long as another has become due.
bool LoopScheduler::offer(Member& member) {
  if (spent_ >= kShare || (member.waiting_ && line_.front() != &member)) {
    enqueue(member);
    return false;
  }
  auto self = shared_from_this();
  if (member.waiting_) pop();
  spent_ += member.drive(line_.empty());
  return true;
}

void LoopScheduler::serve() {
  auto self = shared_from_this();
  double spent = 0;
  for (size_t left = line_.size(); left > 0 && !line_.empty() && spent < kShare; --left) {
    Member& member = pop();
    spent += member.drive(line_.empty());
  }
}

LoopScheduler::Member& LoopScheduler::pop() {
  Member& member = *line_.front();
  line_.pop_front();
  member.waiting_ = false;
  if (line_.empty()) uv_idle_stop(idle_.get());
  return member;
}

void LoopScheduler::setAlive(Member& member, bool alive) {
  if (alive == std::exchange(member.alive_, alive)) return;
  alive_ += alive ? 1 : -1;
  idle_.setReferenced(alive_ > 0);
}

void LoopScheduler::remove(Member& member) {
  setAlive(member, false);
  if (!std::exchange(member.waiting_, false)) return;
  line_.erase(std::find(line_.begin(), line_.end(), &member));
  if (line_.empty()) uv_idle_stop(idle_.get());
}
