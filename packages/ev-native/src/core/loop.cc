#include "core/loop.h"

#include <cerrno>
#include <utility>

#include "core/environment.h"

namespace {

// Seconds to sleep when the clock stands still, and no timer can become due.
constexpr double kLongSleep = 3600;

}  // namespace

Loop::Loop(Environment& environment, napi_value headerArray, Header& header, bool simulated)
    : Guest(environment, header, simulated),
      headerArray_(Napi::Persistent(Napi::Object(environment.napi(), headerArray))),
      header_(header) {}

Loop::~Loop() { close(); }

int Loop::open(int id, unsigned flags, bool attach) {
  Scope scope(*this);
  errno = EINVAL;
  raw_.reset(ev_loop_new(flags | EVFLAG_NOENV));
  if (!raw_) return -errno;
  if (backend_.error()) return -backend_.error();
  if (!clock_.readByLibev()) return -ENOTSUP;
  ev_set_invoke_pending_cb(raw(), [](struct ev_loop*) { current().onPending(); });
  id_ = id;
  attach_ = attach;
  embedIn(nullptr);
  return 0;
}

void Loop::close() {
  if (std::exchange(closed_, true)) return;
  if (clients_) clients_->close();
  slots_.dropAll();
  timers_.close();
  kept_.clear();
  backend_.close();
  embedIn(nullptr);
}

void Loop::moveRecords(napi_value array, Record* records, size_t count) {
  slots_.moveTo(records, count);
  recordArray_ = Napi::Persistent(Napi::Object(environment_.napi(), array));
}

void Loop::embedIn(Host* outer) {
  attachment_ = attach_ && !outer && !closed_ ? environment_.attach(*this) : nullptr;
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
  iteration_.forking = true;
  ev_loop_fork(raw());
  for (Participant* participant : participants_) participant->fork();
  wake();
}

void Loop::closing(int fd) {
  Change change(*this);
  failWatchers(fd);
  refusals().erase(fd);
  backend_.closing(fd);
}

void Loop::failWatchers(int fd) {
  if (auto table = existing<DescriptorTable>()) table->fail(fd);
  if (clients_) clients_->failDescriptor(fd);
}

void Loop::forgetDescriptor() {
  if (host_) host_->forgetDescriptor();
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
  iteration_.looks = look || clock_.simulated();
  return iterate(Mode::kTurn, EVRUN_ONCE);
}

double Loop::arm() {
  Rest rest = iterate(Mode::kArm, EVRUN_ONCE);
  sleep();
  return rest.seconds;
}

Loop::Rest Loop::iterate(Mode mode, int flags) {
  Scope scope(*this);
  Mode outerMode = std::exchange(iteration_.mode, mode);
  // Events that were fed during the sleep end it, so that prepare watchers run before the next.
  fedWhileAsleep_ = mode == Mode::kTurn && iteration_.fellAsleep() && fresh();
  iteration_.rest = {};
  header_.wake = kNeedless;
  ++runs_;
  flush();
  ev_run(raw(), flags);
  --runs_;
  iteration_.mode = outerMode;
  return iteration_.rest;
}

double Loop::limitWait(double timeout) {
  // libev queues the errors that it finds while registering descriptors, and would then sleep on them.
  if (std::exchange(fedWhileAsleep_, false) || fresh() || ev_pending_count(raw()) > 0) return 0;
  timeout = std::min(timeout, timers_.untilAdmission());
  return clock_.frozen() && timeout > 0 && backend_.healthy() ? kLongSleep : timeout;
}

void Loop::waited(Rest rest) {
  iteration_.rest = rest;
  polled_ = true;
  iteration_.forking = false;
  clock_.setPolled(true);
  timers_.admit();
}

// libev calls this wherever it would invoke callbacks: on entry, for fork and prepare watchers, and after the poll.
void Loop::onPending() {
  if (std::exchange(polled_, false)) {
    clock_.setPolled(false);
    if (fresh() || ev_pending_count(raw()) > iteration_.checks) iteration_.rest = {};
    if (iteration_.fellAsleep() || iteration_.mode == Mode::kArm) ++iteration_.uncounted;
  }
  collect();

  // Clients' callbacks come before JavaScript's, except for those of lower priority.
  if (clients_) deliverToClients(highestPendingLevel());
  deliver();
  if (clients_) deliverToClients(0);
  if (closed_ || interrupted_) return ev_break(raw(), EVBREAK_ALL);
  settle();
}

void Loop::deliver() {
  // Events that are pending but not fresh were left by an invoke-pending hook, which a run keeps asking.
  bool due = iteration_.mode == Mode::kRun ? header_.fresh || header_.pending > 0
                                           : iteration_.mode == Mode::kTurn && header_.fresh;
  if (!due || closed_ || interrupted_) return;
  clock_.unpin();
  if (!(iteration_.mode == Mode::kRun ? environment_.dispatchNested(id_) : environment_.dispatchFromNode()))
    interrupt();
}

void Loop::deliverToClients(int lowestLevel) {
  if (!clients_->pending() || iteration_.mode == Mode::kArm || interrupted_) return;
  clock_.unpin();
  if (!clients_->deliver(lowestLevel, iteration_.mode == Mode::kRun)) interrupt();
}

// Of the user's watchers in JavaScript, or 0.
int Loop::highestPendingLevel() const {
  int level = kSystemLevel - 1;
  while (level > 0 && header_.tops[level] == 0) --level;
  return level;
}

// Runs libev's callbacks. They are all native, and only post events.
void Loop::collect() {
  ev_invoke_pending(raw());
  slots_.endBatch();
}

void Loop::passOn() {
  collect();
  if (fresh()) wake();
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
  timers_.settle();
  for (Participant* participant : participants_) participant->settle();
  slots_.endBatch();

  // Without a reference libev would neither go on nor work out a timeout, which a host needs in any case.
  bool hold = iteration_.mode != Mode::kRun || header_.refs > 0 || (clients_ && header_.fresh);
  if (hold != std::exchange(holding_, hold)) (hold ? ev_ref : ev_unref)(raw());
}

bool Loop::simulateSleep() {
  if (!simulating()) return false;
  double deadline = timers_.timerFd().next();
  for (Participant* participant : participants_) deadline = std::min(deadline, participant->nextDeadline());
  simulation_.step(deadline);
  return true;
}
