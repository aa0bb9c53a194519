// A handler of our own, in front of the runtime's. Going by `process.on` would give no signals to a blocking run or to
// a worker, and none of the real-time ones.
#include <sched.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <bitset>
#include <mutex>

#include "hosts/portable/blocked_signals.h"
#include "hosts/portable/portable_environment.h"
#include "system/binding.h"

namespace {

// In `si_errno`, marks a signal that we pass on. Deno's handler calls the one that it has replaced, which may be ours.
constexpr int kPassedOn = 0x6576;

bool isSignal(int signum) { return signum > 0 && signum < NSIG; }

// The one kind of lock that a signal handler may take. Other code blocks signals first.
class SpinLock {
 public:
  void lock() {
    while (held_.exchange(true, std::memory_order_acquire)) sched_yield();
  }
  void unlock() { held_.store(false, std::memory_order_release); }

 private:
  std::atomic<bool> held_{false};
};

// Where the handler leaves the signals of one loop.
struct Mailbox {
  UniqueFd event;
  std::bitset<NSIG> caught;
};

// The signal handlers of the process, and the loops that want each signal.
class Handlers {
 public:
  static Handlers& ofProcess() {
    static auto* instance = new Handlers;  // never freed: threads may outlive static destructors
    return *instance;
  }

  int add(Mailbox& mailbox, int signum) {
    Exclusive exclusive(*this);
    entries_[signum].mailboxes.push_back(&mailbox);
    entries_[signum].used = true;
    return update(signum);
  }

  void remove(Mailbox& mailbox, int signum) {
    Exclusive exclusive(*this);
    auto& mailboxes = entries_[signum].mailboxes;
    mailboxes.erase(std::find(mailboxes.begin(), mailboxes.end(), &mailbox));
    mailbox.caught[signum] = false;
    update(signum);
  }

  void repair(int signum) {
    Exclusive exclusive(*this);
    if (isSignal(signum) && entries_[signum].used) update(signum);
  }

  bool isShared(int signum) {
    Exclusive exclusive(*this);
    return listens(entries_[signum].shared);
  }

  // Whether the signal has been passed on since this was last asked.
  bool takePassedOn(int signum) {
    Exclusive exclusive(*this);
    return std::exchange(entries_[signum].passedOn, false);
  }

  std::bitset<NSIG> take(Mailbox& mailbox) {
    Exclusive exclusive(*this);
    return std::exchange(mailbox.caught, {});
  }

 private:
  struct Entry {
    std::vector<Mailbox*> mailboxes;
    // The handler behind `process.on`, which gets the signal after us.
    struct sigaction shared {};
    // What the signal does when nobody listens.
    struct sigaction unheard {};
    bool used = false;
    bool passedOn = false;
  };

  struct Exclusive {
    explicit Exclusive(Handlers& handlers) : guard(handlers.lock_) {}
    BlockedSignals blocked;
    std::lock_guard<SpinLock> guard;
  };

  // A handler that is good for one signal only is there to end the process: to restore the terminal, or report a crash.
  static bool listens(const struct sigaction& action) {
    return action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN && !(action.sa_flags & SA_RESETHAND);
  }

  // Takes note of what the runtime has installed since the last time, and installs what is right now.
  int update(int signum) {
    Entry& entry = entries_[signum];
    struct sigaction action {};
    sigaction(signum, nullptr, &action);
    if (action.sa_sigaction != handle) {
      entry.shared = action;
      if (!listens(action) && action.sa_handler != SIG_DFL) entry.unheard = action;
    }
    if (entry.mailboxes.empty()) {
      action = listens(entry.shared) ? entry.shared : entry.unheard;
    } else {
      action.sa_sigaction = handle;
      action.sa_flags = SA_SIGINFO | SA_RESTART | SA_ONSTACK;
      sigfillset(&action.sa_mask);
    }
    return sigaction(signum, &action, nullptr) < 0 ? -errno : 0;
  }

  // Returns the handler to pass the signal on to.
  struct sigaction post(int signum) {
    std::lock_guard guard(lock_);
    for (Mailbox* mailbox : entries_[signum].mailboxes) {
      mailbox->caught[signum] = true;
      eventfd_write(mailbox->event.get(), 1);
    }
    entries_[signum].passedOn = listens(entries_[signum].shared);
    return entries_[signum].shared;
  }

  static void handle(int signum, siginfo_t* info, void* context) {
    // A child has our handler between fork and exec, and perhaps a lock that nobody will release.
    if (info->si_errno == kPassedOn || getpid() != ofProcess().pid_) return;
    int error = errno;
    struct sigaction next = [&] {
      // When the runtime's handler has called ours, the mask is the runtime's.
      BlockedSignals blocked;
      return ofProcess().post(signum);
    }();
    siginfo_t marked = *info;
    marked.si_errno = kPassedOn;
    if (listens(next))
      next.sa_flags& SA_SIGINFO ? next.sa_sigaction(signum, &marked, context) : next.sa_handler(signum);
    errno = error;
  }

  const pid_t pid_ = getpid();
  SpinLock lock_;
  Entry entries_[NSIG];
};

class HandledSignals final : public SignalSource {
 public:
  explicit HandledSignals(Listener listener) : listener_(std::move(listener)) {}

  int open() override {
    mailbox_.event.reset(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
    return mailbox_.event ? mailbox_.event.get() : -errno;
  }

  int add(int signum) override { return isSignal(signum) ? Handlers::ofProcess().add(mailbox_, signum) : -EINVAL; }

  void remove(int signum) override {
    if (isSignal(signum)) Handlers::ofProcess().remove(mailbox_, signum);
  }

  void collect() override {
    eventfd_t count;
    eventfd_read(mailbox_.event.get(), &count);
    std::bitset<NSIG> caught = Handlers::ofProcess().take(mailbox_);
    for (int signum = 1; signum < NSIG; ++signum) {
      if (caught[signum]) listener_(signum);
    }
  }

 private:
  Listener listener_;
  Mailbox mailbox_;
};

bool isSignalShared(Thread&, int signum) { return isSignal(signum) && Handlers::ofProcess().isShared(signum); }
bool takeSignalPassedOn(Thread&, int signum) { return isSignal(signum) && Handlers::ofProcess().takePassedOn(signum); }

}  // namespace

void PortableEnvironment::addSignalExports(Exports& exports) {
  exports.function<isSignalShared>("isSignalShared");
  exports.function<takeSignalPassedOn>("takeSignalPassedOn");
}

std::unique_ptr<SignalSource> PortableEnvironment::makeSignalSource(SignalSource::Listener listener) {
  return std::make_unique<HandledSignals>(std::move(listener));
}

void PortableEnvironment::repairSignal(int signum) { Handlers::ofProcess().repair(signum); }
