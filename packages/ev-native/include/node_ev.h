/* Lets a Node addon use libev's own calls on a loop of node-libev. It works in C99 and in C++.
 *
 * One source file of the addon defines NODE_EV_IMPLEMENTATION before it includes this. That file then defines the
 * ev_* functions for the whole addon, static libraries included, and the addon links no libev.
 *
 * Every call must come from the thread that acquired the loop, except ev_async_send.
 */
#ifndef NODE_EV_H
#define NODE_EV_H

#include <ev.h>
#include <node_api.h>
#include <stddef.h>
#include <stdint.h>

#if EV_VERSION_MAJOR != 4 || !EV_MULTIPLICITY
#error "node_ev.h needs the ev.h of libev 4, with EV_MULTIPLICITY"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Another addon, or a libev in the process, must neither see these functions nor take their place. */
#define NODE_EV_HIDDEN __attribute__((visibility("hidden")))

/* Returns the loop for which `loop.external()` gave `external`, and keeps the garbage collector from destroying it.
 * Returns NULL, with an exception pending, if `external` is not a live loop or the versions differ.
 *
 * `closing(data)` runs once before the loop is destroyed or its thread ends, while watchers can still be stopped. It
 * may be NULL. No watcher starts or fires afterwards. */
NODE_EV_HIDDEN struct ev_loop* node_ev_acquire(napi_env env, napi_value external, void (*closing)(void* data),
                                               void* data);

/* Undoes the node_ev_acquire that had this `data`, whose `closing` will then not run. Call it once for each, at any
 * time: also in `closing`, or later. Until then `loop` stays a valid pointer. */
NODE_EV_HIDDEN void node_ev_release(struct ev_loop* loop, void* data);

/* The rest is how those calls reach node-libev. A client needs none of it. */

/* Compiled clients rely on the tag, the number and the table. None changes, but the table may grow at its end. */
#define NODE_EV_TYPE_TAG \
  { 0x6e6f64652d6c6962ULL, 0x6576b3a1c7d94e52ULL }
#define NODE_EV_ABI 1

/* What both sides must agree on. Settings such as EV_COMMON and EV_MINPRI change it. */
#define NODE_EV_LAYOUT_LENGTH 12
#define NODE_EV_LAYOUT                                                                                                 \
  {                                                                                                                    \
    sizeof(ev_tstamp), offsetof(ev_watcher, data), offsetof(ev_watcher, cb), EV_MAXPRI - EV_MINPRI, sizeof(ev_io),     \
        sizeof(ev_timer), sizeof(ev_periodic), sizeof(ev_stat), sizeof(ev_idle), sizeof(ev_prepare), sizeof(ev_check), \
        sizeof(ev_async)                                                                                               \
  }

struct node_ev_table {
  uint32_t abi;
  uint32_t size; /* of this struct */
  uint32_t layout[NODE_EV_LAYOUT_LENGTH];

  /* Returns 0 if the loop has been destroyed. */
  int (*acquire)(struct ev_loop*, napi_env, void (*closing)(void*), void* data);
  void (*release)(struct ev_loop*, void* data);

  ev_tstamp (*now)(struct ev_loop*);
  void (*now_update)(struct ev_loop*);
  void (*ref)(struct ev_loop*);
  void (*unref)(struct ev_loop*);
  void (*break_run)(struct ev_loop*, int how);
  unsigned (*backend)(struct ev_loop*);
  unsigned (*iteration)(struct ev_loop*);
  unsigned (*depth)(struct ev_loop*);
  unsigned (*pending_count)(struct ev_loop*);
  void (*verify)(struct ev_loop*);
  void* (*userdata)(struct ev_loop*);
  void (*set_userdata)(struct ev_loop*, void* data);
  void (*once)(struct ev_loop*, int fd, int events, ev_tstamp timeout, void (*cb)(int, void*), void* arg);
  void (*feed_event)(struct ev_loop*, void* watcher, int revents);
  void (*feed_fd_event)(struct ev_loop*, int fd, int revents);
  int (*clear_pending)(struct ev_loop*, void* watcher);

  void (*stop)(struct ev_loop*, void* watcher); /* of any type */
  void (*io_start)(struct ev_loop*, ev_io*);
  void (*timer_start)(struct ev_loop*, ev_timer*);
  void (*timer_again)(struct ev_loop*, ev_timer*);
  ev_tstamp (*timer_remaining)(struct ev_loop*, ev_timer*);
  void (*periodic_start)(struct ev_loop*, ev_periodic*);
  void (*stat_start)(struct ev_loop*, ev_stat*);
  void (*stat_stat)(struct ev_loop*, ev_stat*);
  void (*idle_start)(struct ev_loop*, ev_idle*);
  void (*prepare_start)(struct ev_loop*, ev_prepare*);
  void (*check_start)(struct ev_loop*, ev_check*);
  void (*async_start)(struct ev_loop*, ev_async*);
  void (*async_send)(struct ev_loop*, ev_async*);
};

/* What an external and a client's `struct ev_loop *` point to. Each loop names its table, so one client can serve
 * several copies of node-libev. */
struct node_ev_loop {
  const struct node_ev_table* table;
};

#ifdef __cplusplus
}
#endif

#endif /* NODE_EV_H */

#if defined(NODE_EV_IMPLEMENTATION) && !defined(NODE_EV_IMPLEMENTED)
#define NODE_EV_IMPLEMENTED

#include <string.h>
#include <sys/time.h>

#ifdef __cplusplus
extern "C" {
#endif

static const struct node_ev_table* node_ev_table_of(struct ev_loop* loop) {
  return ((struct node_ev_loop*)(void*)loop)->table;
}

struct ev_loop* node_ev_acquire(napi_env env, napi_value external, void (*closing)(void* data), void* data) {
  static const napi_type_tag tag = NODE_EV_TYPE_TAG;
  static const uint32_t layout[NODE_EV_LAYOUT_LENGTH] = NODE_EV_LAYOUT;
  napi_valuetype type = napi_undefined;
  bool tagged = false;
  void* pointer = NULL;
  struct ev_loop* loop;
  const struct node_ev_table* table;

  napi_typeof(env, external, &type);
  if (type == napi_external) napi_check_object_type_tag(env, external, &tag, &tagged);
  if (!tagged || napi_get_value_external(env, external, &pointer) != napi_ok) {
    napi_throw_type_error(env, "ERR_INVALID_ARG_TYPE", "external must be the result of loop.external()");
    return NULL;
  }
  loop = (struct ev_loop*)pointer;
  table = node_ev_table_of(loop);
  if (table->abi != NODE_EV_ABI || table->size < sizeof *table) {
    napi_throw_error(env, "ERR_EV_ABI", "this addon was built for a later release of node-libev than the loop's");
  } else if (memcmp(table->layout, layout, sizeof layout) != 0) {
    napi_throw_error(env, "ERR_EV_ABI", "this addon's watchers differ from node-libev's: use ev.h with its defaults");
  } else if (!table->acquire(loop, env, closing, data)) {
    napi_throw_error(env, "ERR_EV_LOOP_DESTROYED", "the loop of external has been destroyed");
  } else {
    return loop;
  }
  return NULL;
}

void node_ev_release(struct ev_loop* loop, void* data) { node_ev_table_of(loop)->release(loop, data); }

/* clang-format off */
NODE_EV_HIDDEN int ev_version_major(void) EV_THROW { return EV_VERSION_MAJOR; }
NODE_EV_HIDDEN int ev_version_minor(void) EV_THROW { return EV_VERSION_MINOR; }

/* It names no loop, so it is the real clock even under a test clock. ev_now is the loop's. */
NODE_EV_HIDDEN ev_tstamp ev_time(void) EV_THROW {
  struct timeval now;
  gettimeofday(&now, NULL);
  return (ev_tstamp)now.tv_sec + (ev_tstamp)now.tv_usec * 1e-6;
}

NODE_EV_HIDDEN void ev_invoke(EV_P_ void *w, int revents) { EV_CB_INVOKE((ev_watcher *)w, revents); }

#define NODE_EV node_ev_table_of(loop)
NODE_EV_HIDDEN ev_tstamp ev_now(EV_P) EV_THROW { return NODE_EV->now(loop); }
NODE_EV_HIDDEN void ev_now_update(EV_P) EV_THROW { NODE_EV->now_update(loop); }
NODE_EV_HIDDEN void ev_ref(EV_P) EV_THROW { NODE_EV->ref(loop); }
NODE_EV_HIDDEN void ev_unref(EV_P) EV_THROW { NODE_EV->unref(loop); }
NODE_EV_HIDDEN void ev_break(EV_P_ int how) EV_THROW { NODE_EV->break_run(loop, how); }
NODE_EV_HIDDEN unsigned ev_backend(EV_P) EV_THROW { return NODE_EV->backend(loop); }
NODE_EV_HIDDEN unsigned ev_iteration(EV_P) EV_THROW { return NODE_EV->iteration(loop); }
NODE_EV_HIDDEN unsigned ev_depth(EV_P) EV_THROW { return NODE_EV->depth(loop); }
NODE_EV_HIDDEN unsigned ev_pending_count(EV_P) EV_THROW { return NODE_EV->pending_count(loop); }
NODE_EV_HIDDEN void ev_verify(EV_P) EV_THROW { NODE_EV->verify(loop); }
NODE_EV_HIDDEN void *ev_userdata(EV_P) EV_THROW { return NODE_EV->userdata(loop); }
NODE_EV_HIDDEN void ev_set_userdata(EV_P_ void *data) EV_THROW { NODE_EV->set_userdata(loop, data); }
NODE_EV_HIDDEN void ev_feed_event(EV_P_ void *w, int revents) EV_THROW { NODE_EV->feed_event(loop, w, revents); }
NODE_EV_HIDDEN void ev_feed_fd_event(EV_P_ int fd, int revents) EV_THROW { NODE_EV->feed_fd_event(loop, fd, revents); }
NODE_EV_HIDDEN int ev_clear_pending(EV_P_ void *w) EV_THROW { return NODE_EV->clear_pending(loop, w); }
NODE_EV_HIDDEN void ev_once(EV_P_ int fd, int events, ev_tstamp timeout, void (*cb)(int, void *), void *arg) EV_THROW {
  NODE_EV->once(loop, fd, events, timeout, cb, arg);
}

#define NODE_EV_START_AND_STOP(type)                                                                           \
  NODE_EV_HIDDEN void ev_##type##_start(EV_P_ ev_##type *w) EV_THROW { NODE_EV->type##_start(loop, w); }       \
  NODE_EV_HIDDEN void ev_##type##_stop(EV_P_ ev_##type *w) EV_THROW { NODE_EV->stop(loop, w); }
NODE_EV_START_AND_STOP(io)
NODE_EV_START_AND_STOP(timer)
NODE_EV_START_AND_STOP(periodic)
NODE_EV_START_AND_STOP(stat)
NODE_EV_START_AND_STOP(idle)
NODE_EV_START_AND_STOP(prepare)
NODE_EV_START_AND_STOP(check)
NODE_EV_START_AND_STOP(async)

NODE_EV_HIDDEN void ev_timer_again(EV_P_ ev_timer *w) EV_THROW { NODE_EV->timer_again(loop, w); }
NODE_EV_HIDDEN ev_tstamp ev_timer_remaining(EV_P_ ev_timer *w) EV_THROW { return NODE_EV->timer_remaining(loop, w); }
NODE_EV_HIDDEN void ev_stat_stat(EV_P_ ev_stat *w) EV_THROW { NODE_EV->stat_stat(loop, w); }
NODE_EV_HIDDEN void ev_async_send(EV_P_ ev_async *w) EV_THROW { NODE_EV->async_send(loop, w); }
NODE_EV_HIDDEN void ev_periodic_again(EV_P_ ev_periodic *w) EV_THROW {
  ev_periodic_stop(loop, w);
  ev_periodic_start(loop, w);
}
#undef NODE_EV_START_AND_STOP
#undef NODE_EV

/* The rest of libev is not offered, and to use it is a link error. An addon may have undefined symbols, which would
 * fail only when called, or find a real libev. So these are defined, in a section that the linker leaves out. */
__asm__(
  ".pushsection .node_ev.not_offered, \"e\", %progbits\n"
  ".irp name,"
  /* JavaScript makes, runs, tunes and destroys the loop. */
  "ev_default_loop, ev_default_loop_ptr, ev_loop_new, ev_loop_destroy, ev_loop_fork, ev_run, ev_invoke_pending,"
  "ev_suspend, ev_resume, ev_sleep, ev_walk, ev_supported_backends, ev_recommended_backends, ev_embeddable_backends,"
  "ev_set_allocator, ev_set_syserr_cb, ev_set_invoke_pending_cb, ev_set_loop_release_cb,"
  "ev_set_io_collect_interval, ev_set_timeout_collect_interval,"
  "ev_fork_start, ev_fork_stop, ev_cleanup_start, ev_cleanup_stop, ev_embed_start, ev_embed_stop, ev_embed_sweep,"
  /* These would take signals and children away from Node. */
  "ev_signal_start, ev_signal_stop, ev_feed_signal, ev_feed_signal_event, ev_child_start, ev_child_stop\n"
  ".globl \\name\n"
  ".hidden \\name\n"
  "\\name: .quad 0\n"
  ".endr\n"
  ".popsection");
/* clang-format on */

#ifdef __cplusplus
}
#endif

#endif /* NODE_EV_IMPLEMENTATION */
