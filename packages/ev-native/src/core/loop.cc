#include "core/loop.h"

#include <cerrno>
#include <utility>

#include "core/environment.h"

namespace {

thread_local Loop* currentLoop;

// Seconds to sleep when the clock stands still, and no timer can become due.
constexpr double kLongSleep = 3600;

}  // namespace

Participant::Participant(Loop& loop) : loop_(loop) { loop.participants_.push_back(this); }

Participant::~Participant() {
  auto& all = loop_.participants_;
  all.erase(std::find(all.begin(), all.end(), this));
}

Loop::Scope::Scope(Loop& loop) : outer_(std::exchange(currentLoop, &loop)) {}
Loop::Scope::~Scope() { currentLoop = outer_; }
Loop& Loop::current() { return *currentLoop; }

Loop::Change::~Change() {
  loop_.collect();
  if (loop_.header_.fresh) loop_.wake();
}

Loop::Loop(Environment& environment, napi_value headerArray, Header& header, bool simulated)
    : environment_(environment),
      headerArray_(Napi::Persistent(Napi::Object(environment.napi(), headerArray))),
      header_(header),
      clock_(header, simulated),
      slots_(header) {}

Loop::~Loop() { close(); }

int Loop::open(int id, unsigned flags, bool attach) {
  Scope scope(*this);
  errno = EINVAL;
  raw_.reset(ev_loop_new(flags | EVFLAG_NOENV));
  if (!raw_) return -errno;
  if (!clock_.readByLibev()) return -ENOTSUP;
  ev_set_invoke_pending_cb(raw(), [](struct ev_loop*) { current().onPending(); });
  id_ = id;
  attach_ = attach;
  embedIn(nullptr);
  return 0;
}

void Loop::close() {
  if (std::exchange(closed_, true)) return;
  slots_.dropAll();
  timers_.alarm().close();
  inotify_.reset();
  backend_.close();
  embedIn(nullptr);
}

void Loop::moveRecords(napi_value array, Record* records, size_t count) {
  slots_.moveTo(records, count);
  recordArray_ = Napi::Persistent(Napi::Object(environment_.napi(), array));
}

void Loop::embedIn(Host* outer) {
  attachment_ = attach_ && !outer && !closed_ ? attachToNode(*this) : nullptr;
  host_ = outer ? outer : attachment_.get();
  header_.wake = kNeedless;
  wake();
}

void Loop::wake() {
  if (!host_ || running()) return;
  header_.wake = alive() ? kAwakeReferenced : kAwakeUnreferenced;
  host_->wake();
}

void Loop::fork() {
  forking_ = true;
  ev_loop_fork(raw());
  for (Participant* participant : participants_) participant->fork();
  wake();
}

void Loop::rereadWallClock() {
  // ev_resume shifts the heap by the skip, so that no timer notices it, and reschedules the periodics.
  ev_suspend(raw());
  clock_.skip();
  ev_resume(raw());
}

void Loop::interrupt() {
  interrupted_ = true;
  ev_break(raw(), EVBREAK_ALL);
}

void Loop::run(int flags) {
  iterate(Mode::kRun, flags);
  // The exception behind an interruption is now on its way to the caller, who may catch it and go on.
  interrupted_ = false;
  wake();
}

Loop::Rest Loop::turn(bool look) {
  look_ = look || clock_.simulated();
  return iterate(Mode::kTurn, EVRUN_ONCE);
}

double Loop::arm() {
  Rest rest = iterate(Mode::kArm, EVRUN_ONCE);
  header_.wake = kAsleep;
  return rest.seconds;
}

Loop::Rest Loop::iterate(Mode mode, int flags) {
  Scope scope(*this);
  Mode outerMode = std::exchange(mode_, mode);
  // Events that were fed during the sleep end it, so that prepare watchers run before the next.
  stirred_ = mode == Mode::kTurn && fellAsleep() && header_.fresh;
  rest_ = {};
  header_.wake = kNeedless;
  ++runs_;
  flush();
  ev_run(raw(), flags);
  --runs_;
  mode_ = outerMode;
  return rest_;
}

double Loop::limitWait(double timeout) {
  // libev queues the errors that it finds while registering descriptors, and would then sleep on them.
  if (std::exchange(stirred_, false) || header_.fresh || ev_pending_count(raw()) > 0) return 0;
  timeout = std::min(timeout, timers_.untilAdmission());
  return clock_.frozen() && timeout > 0 && backend_.healthy() ? kLongSleep : timeout;
}

void Loop::waited(Rest rest) {
  rest_ = rest;
  polled_ = true;
  forking_ = false;
  clock_.setPolled(true);
  timers_.admit();
}

// libev calls this wherever it would invoke callbacks: on entry, for fork and prepare watchers, and after the poll.
void Loop::onPending() {
  if (std::exchange(polled_, false)) {
    clock_.setPolled(false);
    if (header_.fresh || ev_pending_count(raw()) > checks_) rest_ = {};
    if (fellAsleep() || mode_ == Mode::kArm) ++uncounted_;
  }
  collect();

  // Events that are pending but not fresh were left by an invoke-pending hook, which a run keeps asking.
  bool deliver = mode_ == Mode::kRun ? header_.fresh || header_.pending > 0 : mode_ == Mode::kTurn && header_.fresh;
  if (deliver && !closed_ && !interrupted_) {
    clock_.unpin();
    if (!(mode_ == Mode::kRun ? environment_.dispatchNested(id_) : environment_.dispatchFromNode())) interrupt();
  }
  if (closed_ || interrupted_) return ev_break(raw(), EVBREAK_ALL);
  settle();
}

// Runs libev's callbacks. They are all native, and only post events.
void Loop::collect() {
  ev_invoke_pending(raw());
  slots_.endBatch();
}

void Loop::flush() {
  if (header_.commandCount == 0) return;
  size_t count = std::clamp(std::exchange(header_.commandCount, 0), 0, kCommandCapacity);
  if (closed_) return;
  double now = clock_.now();
  slots_.visit(header_.commandSlots, count, [&](size_t index, Slot slot, const Record& record) {
    if ((record.flags & (kActive | kTimer)) != (kActive | kTimer)) return slots_.drop(slot);
    timers_.schedule(slot, header_.commandDeadlines[index], now);
  });
  timers_.compact(now);
}

void Loop::settle() {
  flush();
  timers_.alarm().settle();
  for (Participant* participant : participants_) participant->settle();
  slots_.endBatch();

  // Without a reference libev would neither go on nor work out a timeout, which a host needs in any case.
  bool hold = mode_ != Mode::kRun || header_.refs > 0;
  if (hold != std::exchange(holding_, hold)) (hold ? ev_ref : ev_unref)(raw());
}

double Loop::nextDeadline() {
  double deadline = timers_.alarm().next();
  for (Participant* participant : participants_) deadline = std::min(deadline, participant->nextDeadline());
  return deadline;
}
