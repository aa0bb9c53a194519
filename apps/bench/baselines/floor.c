// The least that an addon can be, for JavaScript to make the system calls of ring.c and echo.c: no libev, no watchers,
// no checks. Arguments and results go through shared memory, so that a call makes no call to Node-API.
#include <node_api.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <uv.h>

#include "measure.h"

enum { BATCH = 256 };

// src/contenders/floor.ts has the same layout.
static struct {
  int fd, offset, length, result;
  int ready[BATCH];
} shared;

static char bytes[65536];
static int poller;

static struct {
  napi_env env;
  napi_ref callback;
  napi_async_context context;
  uv_poll_t poll;
} host;

// The C library's recv and send are cancellation points, which cost something in a process that has threads.
static inline long transfer(long call, char* at, long flags) {
#if defined(__x86_64__) && defined(__LP64__)
  register long r10 __asm__("r10") = flags, r8 __asm__("r8") = 0, r9 __asm__("r9") = 0;
  __asm__ volatile("syscall"
                   : "+a"(call)
                   : "D"((long)shared.fd), "S"(at), "d"((long)shared.length), "r"(r10), "r"(r8), "r"(r9)
                   : "rcx", "r11", "memory");
  return call;
#else
  return syscall(call, shared.fd, at, shared.length, flags, NULL, NULL);
#endif
}

static int collect(int timeout) {
  struct epoll_event events[BATCH];
  shared.result = epoll_wait(poller, events, BATCH, timeout);
  for (int i = 0; i < shared.result; ++i) shared.ready[i] = events[i].data.fd;
  return shared.result;
}

static napi_value watch(napi_env env, napi_callback_info info) {
  (void)env, (void)info;
  require(epoll_ctl(poller, EPOLL_CTL_ADD, shared.fd, &(struct epoll_event){EPOLLIN, {.fd = shared.fd}}) == 0, "watch");
  return NULL;
}

static napi_value block(napi_env env, napi_callback_info info) {
  (void)env, (void)info;
  collect(-1);
  return NULL;
}

static napi_value receive(napi_env env, napi_callback_info info) {
  (void)env, (void)info;
  shared.result = transfer(SYS_recvfrom, bytes, 0);
  return NULL;
}

static napi_value transmit(napi_env env, napi_callback_info info) {
  (void)env, (void)info;
  shared.result = transfer(SYS_sendto, bytes + shared.offset, MSG_NOSIGNAL);
  return NULL;
}

static void on_ready(uv_poll_t* poll, int status, int events) {
  (void)poll, (void)status, (void)events;
  if (collect(0) <= 0) return;
  napi_handle_scope scope;
  napi_value callback;
  napi_open_handle_scope(host.env, &scope);
  napi_get_reference_value(host.env, host.callback, &callback);
  require(napi_make_callback(host.env, host.context, callback, callback, 0, NULL, NULL) == napi_ok, "the callback");
  napi_close_handle_scope(host.env, scope);
}

static napi_value attach(napi_env env, napi_callback_info info) {
  napi_value callback, name;
  uv_loop_t* loop;
  host.env = env;
  napi_get_cb_info(env, info, &(size_t){1}, &callback, NULL, NULL);
  napi_create_reference(env, callback, 1, &host.callback);
  napi_create_string_utf8(env, "floor", NAPI_AUTO_LENGTH, &name);
  napi_async_init(env, callback, name, &host.context);
  napi_get_uv_event_loop(env, &loop);
  require(uv_poll_init(loop, &host.poll, poller) == 0, "uv_poll_init");
  uv_poll_start(&host.poll, UV_READABLE, on_ready);
  return NULL;
}

NAPI_MODULE_INIT() {
  napi_value memory;
  poller = epoll_create1(0);
  napi_create_external_arraybuffer(env, &shared, sizeof shared, NULL, NULL, &memory);
  napi_property_descriptor properties[] = {
      {.utf8name = "memory", .value = memory},    {.utf8name = "watch", .method = watch},
      {.utf8name = "block", .method = block},     {.utf8name = "attach", .method = attach},
      {.utf8name = "receive", .method = receive}, {.utf8name = "transmit", .method = transmit},
  };
  napi_define_properties(env, exports, sizeof properties / sizeof *properties, properties);
  return exports;
}
