// The functions that clients call, through node_ev.h. On a loop that has closed, they only stop watchers.
#include <optional>

#include "clients/client_loop.h"
#include "clients/proxies.h"
#include "core/wall_clock.h"

namespace {

// Runs `action(watchers)`, and gets the loop a turn: the call may come at any time, from JavaScript or from libuv.
template <class Action>
void change(struct ev_loop* pointer, Action action) {
  ClientLoop& clients = ClientLoop::from(pointer);
  Loop* loop = clients.loop();
  if (!loop) return;
  {
    // libev allows a reschedule callback to start a prepare watcher, but nothing else may touch the loop then.
    std::optional<Services::Change> change;
    if (!proxies::rescheduling()) change.emplace(*loop);
    action(*clients.watchers());
  }
  clients.updatePin();
  loop->wake();
}

// Returns `question(loop)`, or 0 if the loop has closed.
template <class Question>
auto ask(struct ev_loop* pointer, Question question) {
  Loop* loop = ClientLoop::from(pointer).loop();
  return loop ? question(*loop) : 0;
}

template <auto Start, class Raw>
void start(struct ev_loop* loop, Raw* client) {
  if (!ev_is_active(client)) change(loop, [&](ClientWatchers& watchers) { Start(watchers, client); });
}

void stop(struct ev_loop* loop, void* pointer) {
  auto* client = static_cast<ev_watcher*>(pointer);
  if (!client->active && !client->pending) return;
  if (!ClientLoop::from(loop).loop()) client->active = client->pending = 0;
  change(loop, [&](ClientWatchers& watchers) {
    watchers.clearPending(client);
    watchers.deactivate(client);
  });
}

int acquire(struct ev_loop* loop, napi_env env, void (*closing)(void*), void* data) {
  return ClientLoop::from(loop).acquire(env, closing, data);
}

void release(struct ev_loop* loop, void* data) { ClientLoop::from(loop).release(data); }

void nowUpdate(struct ev_loop* pointer) {
  Loop* loop = ClientLoop::from(pointer).loop();
  if (!loop || proxies::rescheduling()) return;
  Services::Change change(*loop);
  followWallClock(*loop);
  ev_now_update(loop->raw());
}

// In libev, all code runs in a callback, soon after the clock was read. Here the loop may have slept for long.
ev_tstamp now(struct ev_loop* pointer) {
  Loop* loop = ClientLoop::from(pointer).loop();
  if (!loop) return realWall();
  if (ev_depth(loop->raw()) == 0) nowUpdate(pointer);
  return ev_now(loop->raw());
}

template <int Change>
void changeRefs(struct ev_loop* loop) {
  change(loop, [](ClientWatchers& watchers) { watchers.changeRefs(Change); });
}

// Only a blocking run() can be ended.
void breakRun(struct ev_loop* pointer, int how) {
  Loop* loop = ClientLoop::from(pointer).loop();
  if (!loop || loop->iteration().mode != Iteration::Mode::kRun) return;
  if (how >= EVBREAK_CANCEL && how <= EVBREAK_ALL) ev_break(loop->raw(), how);
}

template <auto Query>
unsigned query(struct ev_loop* pointer) {
  return ask(pointer, [](Loop& loop) { return Query(loop.raw()); });
}

unsigned iteration(struct ev_loop* pointer) {
  return ask(pointer, [](Loop& loop) { return loop.iterationCount(); });
}

unsigned pendingCount(struct ev_loop* pointer) {
  return ask(pointer, [&](Loop&) { return ClientLoop::from(pointer).watchers()->pendingCount(); });
}

void verify(struct ev_loop* loop) {
  change(loop, [](ClientWatchers& watchers) { ev_verify(watchers.loop().raw()); });
}

void* userdata(struct ev_loop* loop) { return ClientLoop::from(loop).userdata; }
void setUserdata(struct ev_loop* loop, void* data) { ClientLoop::from(loop).userdata = data; }

void once(struct ev_loop* loop, int fd, int events, ev_tstamp timeout, void (*callback)(int, void*), void* argument) {
  change(loop, [&](ClientWatchers& watchers) { proxies::once(watchers, fd, events, timeout, callback, argument); });
}

void feedEvent(struct ev_loop* loop, void* client, int revents) {
  change(loop, [&](ClientWatchers& watchers) { watchers.post(static_cast<ev_watcher*>(client), revents); });
}

void feedFdEvent(struct ev_loop* loop, int fd, int revents) {
  change(loop, [&](ClientWatchers& watchers) { ev_feed_fd_event(watchers.loop().raw(), fd, revents); });
}

int clearPending(struct ev_loop* loop, void* client) {
  int revents = 0;
  change(loop, [&](ClientWatchers& watchers) { revents = watchers.clearPending(static_cast<ev_watcher*>(client)); });
  return revents;
}

template <auto Call, class Raw>
void call(struct ev_loop* loop, Raw* client) {
  change(loop, [&](ClientWatchers& watchers) { Call(watchers, client); });
}

ev_tstamp timerRemaining(struct ev_loop* pointer, ev_timer* client) {
  return ask(pointer, [&](Loop&) { return proxies::timeRemaining(*ClientLoop::from(pointer).watchers(), client); });
}

void asyncStart(struct ev_loop* loop, ev_async* client) {
  if (ev_is_active(client)) return;
  ClientDoorbell& doorbell = ClientLoop::from(loop).doorbell();
  change(loop, [&](ClientWatchers& watchers) { proxies::startAsync(watchers, client, doorbell); });
}

// For any thread, and for signal handlers.
void asyncSend(struct ev_loop* loop, ev_async* client) {
  if (!__atomic_exchange_n(&client->sent, 1, __ATOMIC_SEQ_CST)) ClientLoop::from(loop).doorbell().ring();
}

}  // namespace

const node_ev_table kClientTable = {
    .abi = NODE_EV_ABI,
    .size = sizeof(node_ev_table),
    .layout = NODE_EV_LAYOUT,
    .acquire = acquire,
    .release = release,
    .now = now,
    .now_update = nowUpdate,
    .ref = changeRefs<1>,
    .unref = changeRefs<-1>,
    .break_run = breakRun,
    .backend = query<ev_backend>,
    .iteration = iteration,
    .depth = query<ev_depth>,
    .pending_count = pendingCount,
    .verify = verify,
    .userdata = userdata,
    .set_userdata = setUserdata,
    .once = once,
    .feed_event = feedEvent,
    .feed_fd_event = feedFdEvent,
    .clear_pending = clearPending,
    .stop = stop,
    .io_start = start<proxies::startIo>,
    .timer_start = start<proxies::startTimer>,
    .timer_again = call<proxies::restartTimer>,
    .timer_remaining = timerRemaining,
    .periodic_start = start<proxies::startPeriodic>,
    .stat_start = start<proxies::startStat>,
    .stat_stat = call<proxies::refreshStat>,
    .idle_start = start<proxies::startIdle>,
    .prepare_start = start<proxies::startPrepare>,
    .check_start = start<proxies::startCheck>,
    .async_start = asyncStart,
    .async_send = asyncSend,
};
