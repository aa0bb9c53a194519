/* An addon that lets a test make libev's calls from C. Each time it is loaded, it has a loop and a few watchers.
 * `call(name, watcher, a, b)` makes a call, and each callback goes to the listener that `acquire` was given. */
#define _POSIX_C_SOURCE 200809L
#define NODE_EV_IMPLEMENTATION
#include <node_ev.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define WATCHERS 8

typedef struct {
  napi_env env;
  napi_ref listener;
  struct ev_loop* loop;
  union ev_any_watcher watchers[WATCHERS];
  char path[256];
  double step;
  pthread_t sender;
  ev_async* target;
  int sending;
  int trace;
} State;

/* Like most clients, it leaves what the listener throws pending. */
static void tell(State* state, int index, int revents) {
  napi_value listener, args[2], result;
  napi_get_reference_value(state->env, state->listener, &listener);
  napi_create_int32(state->env, index, &args[0]);
  napi_create_int32(state->env, revents, &args[1]);
  napi_call_function(state->env, listener, listener, 2, args, &result);
}

static void on_event(EV_P_ ev_watcher* w, int revents) {
  State* state = (State*)w->data;
  if (loop != state->loop) abort();
  tell(state, (int)((union ev_any_watcher*)w - state->watchers), revents);
}

static void on_once(int revents, void* state) { tell((State*)state, -2, revents); }

static void stop_sending(State* state) {
  if (__atomic_exchange_n(&state->sending, 0, __ATOMIC_SEQ_CST)) pthread_join(state->sender, NULL);
}

static void on_closing(void* data) {
  State* state = (State*)data;
  if (state->trace) fputs("closing\n", stdout), fflush(stdout);
  tell(state, -1, 0);
}

/* Uses the one change to the loop that libev allows here, on the last watcher. */
static ev_tstamp reschedule(ev_periodic* w, ev_tstamp now) EV_THROW {
  State* state = (State*)w->data;
  if (state->step == 0) ev_prepare_start(state->loop, &state->watchers[WATCHERS - 1].prepare);
  return ev_now(state->loop) == now && state->step != 0 ? now + state->step : now + 1e30;
}

static void* send_often(void* data) {
  State* state = (State*)data;
  const struct timespec pause = {0, 1000000};
  while (__atomic_load_n(&state->sending, __ATOMIC_SEQ_CST)) {
    nanosleep(&pause, NULL);
    ev_async_send(state->loop, state->target);
  }
  return NULL;
}

#define IS(text) (strcmp(name, text) == 0)
#define START_AND_STOP(type)                                           \
  if (IS(#type "_start")) return ev_##type##_start(loop, &w->type), 0; \
  if (IS(#type "_stop")) return ev_##type##_stop(loop, &w->type), 0;

static double perform(State* state, const char* name, union ev_any_watcher* w, double a, double b) {
  struct ev_loop* loop = state->loop;
  START_AND_STOP(io)
  START_AND_STOP(timer)
  START_AND_STOP(periodic)
  START_AND_STOP(stat)
  START_AND_STOP(idle)
  START_AND_STOP(prepare)
  START_AND_STOP(check)
  START_AND_STOP(async)
  if (IS("io_set")) {
    ev_io_set(&w->io, (int)a, (int)b);
  } else if (IS("timer_set")) {
    ev_timer_set(&w->timer, a, b);
  } else if (IS("periodic_set")) {
    ev_periodic_set(&w->periodic, a, b, NULL);
  } else if (IS("periodic_set_step")) {
    state->step = a;
    ev_periodic_set(&w->periodic, 0, 0, reschedule);
  } else if (IS("stat_set")) {
    ev_stat_set(&w->stat, state->path, a);
  } else if (IS("send_often")) {
    state->target = &w->async;
    state->sending = 1;
    return pthread_create(&state->sender, NULL, send_often, state);
  }
  if (IS("set_priority")) ev_set_priority(&w->w, (int)a);
  if (IS("set_repeat")) w->timer.repeat = a;
  if (IS("set_interval")) w->periodic.interval = a;
  if (IS("timer_again")) ev_timer_again(loop, &w->timer);
  if (IS("periodic_again")) ev_periodic_again(loop, &w->periodic);
  if (IS("stat_stat")) ev_stat_stat(loop, &w->stat);
  if (IS("async_send")) ev_async_send(loop, &w->async);
  if (IS("stop_sending")) stop_sending(state);
  if (IS("feed_event")) ev_feed_event(loop, w, (int)a);
  if (IS("feed_fd_event")) ev_feed_fd_event(loop, (int)a, (int)b);
  if (IS("invoke")) ev_invoke(loop, w, (int)a);
  if (IS("once")) ev_once(loop, (int)a, EV_READ, b, on_once, state);
  if (IS("ref")) ev_ref(loop);
  if (IS("unref")) ev_unref(loop);
  if (IS("break")) ev_break(loop, EVBREAK_ONE);
  if (IS("verify")) ev_verify(loop);
  if (IS("now_update")) ev_now_update(loop);
  if (IS("set_userdata")) ev_set_userdata(loop, w);
  if (IS("release")) node_ev_release(loop, state);
  if (IS("trace")) state->trace = 1;
  if (IS("userdata")) return ev_userdata(loop) == w;
  if (IS("is_active")) return ev_is_active(w) != 0;
  if (IS("is_pending")) return ev_is_pending(w) != 0;
  if (IS("async_pending")) return ev_async_pending(&w->async);
  if (IS("clear_pending")) return ev_clear_pending(loop, w);
  if (IS("timer_remaining")) return ev_timer_remaining(loop, &w->timer);
  if (IS("periodic_at")) return ev_periodic_at(&w->periodic);
  if (IS("size")) return (double)w->stat.attr.st_size;
  if (IS("previous_size")) return (double)w->stat.prev.st_size;
  if (IS("now")) return ev_now(loop);
  if (IS("time")) return ev_time();
  if (IS("iteration")) return ev_iteration(loop);
  if (IS("depth")) return ev_depth(loop);
  if (IS("backend")) return ev_backend(loop);
  if (IS("pending_count")) return ev_pending_count(loop);
  if (IS("version")) return ev_version_major() * 100 + ev_version_minor();
  return 0;
}

static State* arguments(napi_env env, napi_callback_info info, size_t count, napi_value* args) {
  void* state;
  napi_get_cb_info(env, info, &count, args, NULL, &state);
  return (State*)state;
}

static napi_value call(napi_env env, napi_callback_info info) {
  napi_value args[4], result;
  State* state = arguments(env, info, 4, args);
  char name[32];
  uint32_t index = 0;
  double a = 0, b = 0;
  napi_get_value_string_utf8(env, args[0], name, sizeof name, NULL);
  napi_get_value_uint32(env, args[1], &index);
  napi_get_value_double(env, args[2], &a);
  napi_get_value_double(env, args[3], &b);
  if (IS("stat_set")) napi_get_value_string_utf8(env, args[3], state->path, sizeof state->path, NULL);
  napi_create_double(env, perform(state, name, &state->watchers[index % WATCHERS], a, b), &result);
  return result;
}

static napi_value acquire(napi_env env, napi_callback_info info) {
  napi_value args[2];
  State* state = arguments(env, info, 2, args);
  struct ev_loop* loop = node_ev_acquire(env, args[0], on_closing, state);
  if (!loop) return NULL;
  state->loop = loop;
  napi_create_reference(env, args[1], 1, &state->listener);
  return NULL;
}

static void finalize(napi_env env, void* data, void* hint) {
  State* state = (State*)data;
  (void)env, (void)hint;
  stop_sending(state);
  if (state->trace) fputs("finalized\n", stdout), fflush(stdout);
  free(state);
}

NAPI_MODULE_INIT() {
  State* state = (State*)calloc(1, sizeof *state);
  const napi_property_descriptor functions[] = {
      {"acquire", NULL, acquire, NULL, NULL, NULL, napi_default, state},
      {"call", NULL, call, NULL, NULL, NULL, napi_default, state},
  };
  state->env = env;
  for (int i = 0; i < WATCHERS; ++i) {
    ev_init(&state->watchers[i].w, on_event);
    state->watchers[i].w.data = state;
  }
  napi_set_instance_data(env, state, finalize, NULL);
  napi_define_properties(env, exports, 2, functions);
  return exports;
}
