// Drives a loop from Node's: no thread, and no polling.
#include "core/backend.h"
#include "core/host.h"
#include "hosts/node/loop_scheduler.h"
#include "hosts/node/node_poll.h"

namespace {

// Seconds for which a busy loop goes on from turn to turn.
constexpr double kSlice = 250e-6;
// When a second poll has found nothing, this many wake-ups go without one.
constexpr int kSkips = 15;
// While the loop's set is nested in Node's, the kernel passes each event on to that. A loop that has worked for this
// many seconds without a sleep takes it out. Putting it back costs a look at each descriptor.
constexpr double kLongBusy = 0.05;

// While the loop has work, it is in the scheduler's line. While it sleeps, Node watches its epoll descriptor and a
// timer stands for its timeout. The scheduler and the timer carry the reference.
class NodeHost final : public Host, LoopScheduler::Member, public std::enable_shared_from_this<NodeHost> {
 public:
  NodeHost(NodeEnvironment& environment, Guest& loop)
      : loop_(loop),
        scheduler_(LoopScheduler::of(environment)),
        timer_(environment),
        beforePoll_(environment),
        poll_(environment) {
    timer_.open(this, uv_timer_init);
    beforePoll_.open(this, uv_prepare_init);
    if (loop.descriptor() >= 0) poll_.reserve(loop.descriptor());
  }

  ~NodeHost() { scheduler_->remove(*this); }

  void wake() override {
    scheduler_->enqueue(*this);
    updateReference();
  }

  void forgetDescriptor() override { poll_.close(); }

 private:
  template <class Raw>
  static NodeHost& of(Raw* raw) {
    return *static_cast<NodeHost*>(raw->data);
  }

  // Until its turn comes, the loop's descriptor would only cost Node's poll time.
  void onDue() {
    if (!scheduler_->offer(*this)) poll_.listen(false);
  }

  double drive(bool alone) override {
    // A callback may destroy or embed the loop, and so release both.
    auto loop = loop_.shared_from_this();
    auto self = shared_from_this();
    if (loop->running()) return 0;
    double began = realMonotonic();
    takeTurns(alone ? began + kSlice : 0);
    double took = realMonotonic() - began;
    busy_ += took;
    if (busy_ > kLongBusy && LoopScheduler::isWaiting(*this)) poll_.close();
    return took;
  }

  void takeTurns(double until) {
    Environment::Visit visit(loop_.environment(), loop_.id());
    // Another turn right away saves a trip through libuv, and the last one finds out how long to sleep.
    Iteration::Rest rest;
    int turns = 0;
    bool pollAgain = skips_ == 0;
    do {
      rest = loop_.turn(turns++ == 0 || pollAgain);
      if (loop_.host() != this) return loop_.wake();
      if (loop_.interrupted()) return loop_.close();
    } while (rest.seconds == 0 && loop_.alive() && loop_.clock().realForLibev() < until);
    loop_.clock().unpin();
    if (!pollAgain) {
      --skips_;
    } else if (turns == 2 && rest.seconds > 0) {
      skips_ = kSkips;
    }

    if (rest.seconds == 0) return loop_.wake();
    sleep(rest);
  }

  void sleep(Iteration::Rest rest) {
    busy_ = 0;
    if (!poll_.listen(rest.onDescriptors) && rest.onDescriptors) {
      uv_prepare_start(beforePoll_.get(), [](uv_prepare_t* prepare) { of(prepare).openPoll(); });
    }
    uv_update_time(timer_.get()->loop);
    wakeAfter(toMilliseconds(rest.seconds));
    updateReference();
    loop_.sleep();
  }

  // A loop that Node cannot watch looks for itself, at short intervals.
  void openPoll() {
    uv_prepare_stop(beforePoll_.get());
    int fd = loop_.descriptor();
    if (fd >= 0 && poll_.open(fd, this, [](uv_poll_t* poll, int, int) { of(poll).onDue(); })) return;
    wakeAfter(std::min<uint64_t>(uv_timer_get_due_in(timer_.get()), toMilliseconds(Backend::kRetryDelay)));
  }

  void wakeAfter(uint64_t milliseconds) {
    uv_timer_start(
        timer_.get(), [](uv_timer_t* timer) { of(timer).onDue(); }, milliseconds, 0);
  }

  void updateReference() {
    bool alive = loop_.alive();
    scheduler_->setAlive(*this, alive);
    timer_.setReferenced(alive);
  }

  Guest& loop_;
  std::shared_ptr<LoopScheduler> scheduler_;
  int skips_ = 0;
  double busy_ = 0;  // seconds since the last sleep
  UvHandle<uv_timer_t> timer_;
  UvHandle<uv_prepare_t> beforePoll_;
  NodePoll poll_;
};

}  // namespace

std::shared_ptr<Host> NodeEnvironment::attach(Guest& loop) { return std::make_shared<NodeHost>(*this, loop); }
