// Drives a loop from Node's: no thread, and no polling.
#include <uv.h>

#include "core/backend.h"
#include "core/environment.h"
#include "core/host.h"

namespace {

// Seconds that a busy loop may keep the thread before Node's own timers and sockets get their turn.
constexpr double kSlice = 250e-6;
// When a second poll has found nothing, this many wake-ups go without one.
constexpr int kSkips = 15;

// A libuv handle lives on until its close callback, so this owns it through a pointer.
template <class Raw>
class UvHandle {
 public:
  explicit UvHandle(Environment& environment) : environment_(environment) {}
  UvHandle(const UvHandle&) = delete;
  ~UvHandle() { close(); }

  template <class Init, class... Args>
  void open(void* data, Init init, Args... args) {
    uv_loop_t* loop;
    auto raw = std::make_unique<Raw>();
    if (napi_get_uv_event_loop(environment_.napi(), &loop) != napi_ok || init(loop, raw.get(), args...) != 0) return;
    raw_ = raw.release();
    raw_->data = data;
    uv_unref(handle());
    environment_.handleOpened();
  }

  void close() {
    if (!raw_) return;
    raw_->data = &environment_;
    uv_close(handle(), [](uv_handle_t* closed) {
      std::unique_ptr<Raw> raw(reinterpret_cast<Raw*>(closed));
      static_cast<Environment*>(raw->data)->handleClosed();
    });
    raw_ = nullptr;
  }

  Raw* get() const { return raw_; }
  uv_handle_t* handle() const { return reinterpret_cast<uv_handle_t*>(raw_); }

 private:
  Environment& environment_;
  Raw* raw_ = nullptr;
};

// While the loop has work, an idle handle gives it turns. While it sleeps, a poll handle watches its epoll
// descriptor and a timer stands for its timeout. The idle handle and the timer carry the reference.
class NodeHost final : public Host, public std::enable_shared_from_this<NodeHost> {
 public:
  explicit NodeHost(Guest& loop)
      : loop_(loop), idle_(loop.environment()), timer_(loop.environment()), poll_(loop.environment()) {
    idle_.open(this, uv_idle_init);
    timer_.open(this, uv_timer_init);
  }

  void wake() override {
    uv_idle_start(idle_.get(), [](uv_idle_t* idle) { of(idle).drive(); });
    updateReference();
  }

  void forgetDescriptor() override { poll_.close(); }

 private:
  template <class Raw>
  static NodeHost& of(Raw* raw) {
    return *static_cast<NodeHost*>(raw->data);
  }

  void drive() {
    // A callback may destroy or embed the loop, and so release both.
    auto loop = loop_.shared_from_this();
    auto self = shared_from_this();
    if (loop->running()) return;

    Environment::Visit visit(loop->environment(), loop->id());
    // Another turn right away saves a trip through libuv, and the last one finds out how long to sleep.
    double until = realMonotonic() + kSlice;
    Iteration::Rest rest;
    int turns = 0;
    bool hopeful = skips_ == 0;
    do {
      rest = loop->turn(turns++ == 0 || hopeful);
      if (loop->host() != this) return loop->wake();
      if (loop->interrupted()) return loop->close();
    } while (rest.seconds == 0 && loop->alive() && loop->clock().realForLibev() < until);
    loop->clock().unpin();
    if (!hopeful) {
      --skips_;
    } else if (turns == 2 && rest.seconds > 0) {
      skips_ = kSkips;
    }

    if (rest.seconds == 0) return loop->wake();
    sleep(rest);
  }

  void sleep(Iteration::Rest rest) {
    uv_idle_stop(idle_.get());
    if (!rest.onDescriptors) {
      if (poll_.get()) uv_poll_stop(poll_.get());
    } else if (!watchDescriptor()) {
      rest.seconds = std::min(rest.seconds, Backend::kRetryDelay);
    }
    uv_update_time(timer_.get()->loop);
    uv_timer_start(
        timer_.get(), [](uv_timer_t* timer) { of(timer).drive(); }, toMilliseconds(rest.seconds), 0);
    updateReference();
    loop_.sleep();
  }

  bool watchDescriptor() {
    if (!poll_.get() && loop_.descriptor() >= 0) poll_.open(this, uv_poll_init, loop_.descriptor());
    if (!poll_.get()) return false;
    if (uv_is_active(poll_.handle())) return true;
    return uv_poll_start(poll_.get(), UV_READABLE, [](uv_poll_t* poll, int, int) { of(poll).drive(); }) == 0;
  }

  void updateReference() {
    auto set = loop_.alive() ? uv_ref : uv_unref;
    set(idle_.handle());
    set(timer_.handle());
  }

  Guest& loop_;
  int skips_ = 0;
  UvHandle<uv_idle_t> idle_;
  UvHandle<uv_timer_t> timer_;
  UvHandle<uv_poll_t> poll_;
};

}  // namespace

std::shared_ptr<Host> attachToNode(Guest& loop) { return std::make_shared<NodeHost>(loop); }
