// Runs the programs of differential.test.js on libev itself. Reads whitespace-separated numbers, and prints a
// line for each callback and each query.
#include <ev.h>
#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <vector>

enum Kind { kIo, kTimer, kIdle, kPrepare, kCheck };
enum Verb { kStart, kStop, kPriority, kFeed, kClear, kWrite, kDrain, kFeedFd, kQuery, kInvokePending, kRun };

struct Step {
  int verb, target, value;
};

struct Watcher {
  ev_any_watcher any;
  int kind, pipe;
  std::vector<std::vector<Step>> reactions;
  size_t calls;
};

static struct ev_loop* loop;
static std::vector<Watcher> watchers;
static int pipes[3][2];

static int number() {
  int value;
  if (std::scanf("%d", &value) != 1) std::exit(0);
  return value;
}

static std::vector<Step> steps() {
  std::vector<Step> list(number());
  for (Step& step : list) step = {number(), number(), number()};
  return list;
}

static void stop(Watcher& watcher) {
  ev_any_watcher& any = watcher.any;
  if (watcher.kind == kIo) ev_io_stop(loop, &any.io);
  if (watcher.kind == kTimer) ev_timer_stop(loop, &any.timer);
  if (watcher.kind == kIdle) ev_idle_stop(loop, &any.idle);
  if (watcher.kind == kPrepare) ev_prepare_stop(loop, &any.prepare);
  if (watcher.kind == kCheck) ev_check_stop(loop, &any.check);
}

static void start(Watcher& watcher, int value) {
  ev_any_watcher& any = watcher.any;
  if (watcher.kind == kIo) {
    stop(watcher);
    ev_io_set(&any.io, pipes[watcher.pipe][0], EV_READ);
    ev_io_start(loop, &any.io);
  }
  if (watcher.kind == kTimer) {
    stop(watcher);
    ev_timer_set(&any.timer, -1000. * value, 0.);
    ev_timer_start(loop, &any.timer);
  }
  if (watcher.kind == kIdle) ev_idle_start(loop, &any.idle);
  if (watcher.kind == kPrepare) ev_prepare_start(loop, &any.prepare);
  if (watcher.kind == kCheck) ev_check_start(loop, &any.check);
}

static void perform(const std::vector<Step>& list) {
  for (auto [verb, target, value] : list) {
    Watcher& watcher = watchers[target];
    ev_watcher* raw = &watcher.any.w;
    char bytes[4096];
    if (verb == kStart) start(watcher, value);
    if (verb == kStop) stop(watcher);
    if (verb == kPriority && !raw->active && !raw->pending) raw->priority = value;
    if (verb == kFeed) ev_feed_event(loop, raw, value);
    if (verb == kClear) std::printf("cleared %d\n", ev_clear_pending(loop, raw));
    if (verb == kWrite && write(pipes[watcher.pipe][1], "x", 1) != 1) std::exit(1);
    if (verb == kDrain) std::printf("drained %zd\n", read(pipes[watcher.pipe][0], bytes, sizeof bytes));
    if (verb == kFeedFd) ev_feed_fd_event(loop, pipes[watcher.pipe][0], EV_READ);
    if (verb == kQuery) std::printf("%d %d %u %u\n", !!raw->active, !!raw->pending, ev_iteration(loop), ev_depth(loop));
    if (verb == kInvokePending) ev_invoke_pending(loop);
    if (verb == kRun) ev_run(loop, EVRUN_NOWAIT);
  }
}

static void callback(struct ev_loop*, ev_watcher* raw, int revents) {
  Watcher& watcher = *static_cast<Watcher*>(raw->data);
  std::printf("call %td %d\n", &watcher - watchers.data(), revents);
  if (watcher.calls < watcher.reactions.size()) perform(watcher.reactions[watcher.calls++]);
}

int main() {
  for (;;) {
    loop = ev_loop_new(number() | EVFLAG_NOENV);
    for (auto& ends : pipes) {
      if (pipe2(ends, O_NONBLOCK) < 0) return 1;
    }
    watchers.assign(number(), {});
    for (Watcher& watcher : watchers) {
      watcher.kind = number();
      watcher.pipe = number();
      watcher.any.w.cb = callback;
      watcher.any.w.data = &watcher;
      watcher.reactions.resize(number());
      for (auto& reaction : watcher.reactions) reaction = steps();
    }
    perform(steps());
    std::puts("end");
    ev_loop_destroy(loop);
    for (auto& ends : pipes) close(ends[0]), close(ends[1]);
  }
}
