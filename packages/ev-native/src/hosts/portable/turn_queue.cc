#include "hosts/portable/turn_queue.h"

#include <algorithm>

#include "core/backend.h"
#include "core/environment.h"
#include "core/wrapped.h"

namespace {

// Seconds for the loops in line, before the runtime has the thread again.
constexpr double kShare = 500e-6;

}  // namespace

// The host of one loop.
class TurnQueue::Member final : public Host, public std::enable_shared_from_this<Member> {
 public:
  Member(std::shared_ptr<TurnQueue> queue, Guest& loop) : id(loop.id()), queue_(std::move(queue)), loop_(loop) {
    // Nested before anything is in it, a file that is in too many sets is refused to the watcher that adds it.
    nest();
  }

  ~Member() {
    unnest();
    queue_->remove(*this);
  }

  void wake() override {
    queue_->setAlive(*this, loop_.alive());
    queue_->enqueue(*this);
  }

  void forgetDescriptor() override { unnest(); }

  void takeTurn() {
    // A callback may destroy or embed the loop, and so release both.
    auto loop = loop_.shared_from_this();
    auto self = shared_from_this();
    if (loop->running()) return;
    Environment::Visit visit(loop->environment(), id);
    Iteration::Rest rest = loop->turn(true);
    if (loop->host() != this) return loop->wake();
    if (loop->interrupted()) return loop->close();
    loop->clock().unpin();
    if (rest.seconds == 0) return loop->wake();
    sleep(rest);
  }

  const int id;
  double deadline = INFINITY;
  bool waiting = false;  // in line
  bool watched = false;  // by the waker, as far as we have heard
  bool alive = false;

 private:
  bool nest() {
    int fd = loop_.descriptor();
    if (nested_ < 0 && fd >= 0 && queue_->waker().add(fd)) nested_ = fd;
    return nested_ >= 0;
  }

  void unnest() {
    if (nested_ >= 0) queue_->waker().remove(std::exchange(nested_, -1));
    watched = false;
  }

  void sleep(Iteration::Rest rest) {
    if (watched != rest.onDescriptors && nest() && queue_->waker().watchOnce(nested_, id, rest.onDescriptors)) {
      watched = rest.onDescriptors;
    }
    // A loop that cannot be watched looks for itself, at short intervals.
    double seconds = rest.onDescriptors && !watched ? std::min(rest.seconds, Backend::kRetryDelay) : rest.seconds;
    queue_->setDeadline(*this, realMonotonic() + seconds);
    queue_->setAlive(*this, loop_.alive());
    loop_.sleep();
  }

  std::shared_ptr<TurnQueue> queue_;
  Guest& loop_;
  int nested_ = -1;  // the loop's descriptor, while that is in the waker's set
};

std::shared_ptr<Host> TurnQueue::attach(Guest& loop) {
  auto member = std::make_shared<Member>(shared_from_this(), loop);
  byId_[member->id] = member.get();
  return member;
}

int TurnQueue::serve() {
  auto self = shared_from_this();
  serving_ = true;
  double began = realMonotonic();
  double now = began;
  enqueueDue(now);
  for (size_t left = line_.size(); left > 0 && !line_.empty() && now < began + kShare; --left) {
    Member& member = *line_.front();
    line_.pop_front();
    member.waiting = false;
    member.takeTurn();
    now = realMonotonic();
  }
  serving_ = !line_.empty();
  if (!serving_ && !deadlines_.empty()) waker_->wakeBy(deadlines_.begin()->first, began);
  return (serving_ ? kBusy : 0) | (alive_ > 0 ? kAlive : 0);
}

void TurnQueue::enqueue(Member& member) {
  if (std::exchange(member.waiting, true)) return;
  setDeadline(member, INFINITY);
  line_.push_back(&member);
  if (!serving_) waker_->wakeNow();
}

void TurnQueue::enqueueDue(double now) {
  waker_->takeReady(ready_);
  for (int id : ready_) {
    auto found = byId_.find(id);
    if (found == byId_.end()) continue;
    found->second->watched = false;
    enqueue(*found->second);
  }
  while (!deadlines_.empty() && deadlines_.begin()->first <= now) {
    Member& member = *deadlines_.begin()->second;
    setDeadline(member, INFINITY);
    enqueue(member);
  }
}

void TurnQueue::setDeadline(Member& member, double deadline) {
  deadlines_.erase({member.deadline, &member});
  member.deadline = deadline;
  if (deadline != INFINITY) deadlines_.emplace(deadline, &member);
}

void TurnQueue::setAlive(Member& member, bool alive) {
  if (alive == std::exchange(member.alive, alive)) return;
  alive_ += alive ? 1 : -1;
  if (alive_ == (alive ? 1 : 0)) waker_->setReferenced(alive);
}

void TurnQueue::remove(Member& member) {
  setAlive(member, false);
  setDeadline(member, INFINITY);
  if (member.waiting) line_.erase(std::find(line_.begin(), line_.end(), &member));
  // A callback may have given the loop, or its id, another host already.
  auto found = byId_.find(member.id);
  if (found != byId_.end() && found->second == &member) byId_.erase(found);
}
