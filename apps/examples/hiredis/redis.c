/* A Redis client: hiredis and its unchanged libev adapter, on a loop of node-libev.
 *
 *   connect(loop.external(), host, port)   returns a connection
 *   command(connection, [name, ...args])   returns a promise of the reply
 *   disconnect(connection)                 closes it once the replies have come
 */
#define NODE_EV_IMPLEMENTATION
#include <node_ev.h>
/* The adapter's ev_* calls now go to node-libev. */
#include <hiredis/adapters/libev.h>
#include <stdlib.h>

typedef struct {
  napi_env env;
  struct ev_loop* loop;
  redisAsyncContext* redis; /* NULL once it has closed */
  napi_ref self;            /* keeps JavaScript's value, and so this struct, while it is open */
} Connection;

static const napi_type_tag kConnectionTag = {0x68697265646973ULL, 0x4f1d8c2ab7e06359ULL};

/* hiredis frees a context itself when it closes, or fails to connect. */
static void forget(Connection* connection) {
  if (!connection->redis) return;
  connection->redis = NULL;
  napi_delete_reference(connection->env, connection->self);
}

static void on_connect(const redisAsyncContext* redis, int status) {
  if (status != REDIS_OK) forget(redis->data);
}

static void on_disconnect(const redisAsyncContext* redis, int status) { forget(redis->data); }

/* The loop is being destroyed, or its worker terminated. This stops hiredis's watchers and rejects what waits. */
static void on_loop_closing(void* data) {
  Connection* connection = data;
  redisAsyncContext* redis = connection->redis;
  forget(connection);
  if (redis) redisAsyncFree(redis);
}

static void finalize(napi_env env, void* data, void* hint) {
  Connection* connection = data;
  node_ev_release(connection->loop, connection);
  free(connection);
}

static napi_value error_of(napi_env env, const char* text) {
  napi_value message = NULL, error = NULL;
  napi_create_string_utf8(env, text, NAPI_AUTO_LENGTH, &message);
  napi_create_error(env, NULL, message, &error);
  return error;
}

static napi_value value_of(napi_env env, const redisReply* reply) {
  napi_value value = NULL;
  if (reply->type == REDIS_REPLY_ERROR) return error_of(env, reply->str);
  if (reply->type == REDIS_REPLY_NIL) {
    napi_get_null(env, &value);
  } else if (reply->type == REDIS_REPLY_INTEGER) {
    napi_create_int64(env, reply->integer, &value);
  } else if (reply->type == REDIS_REPLY_ARRAY) {
    napi_create_array(env, &value);
    for (size_t i = 0; i < reply->elements; ++i) napi_set_element(env, value, i, value_of(env, reply->element[i]));
  } else {
    napi_create_string_utf8(env, reply->str, reply->len, &value);
  }
  return value;
}

/* It runs in a watcher's callback, which has a handle scope. The promise's reactions follow the batch. */
static void on_reply(redisAsyncContext* redis, void* data, void* deferred) {
  napi_env env = ((Connection*)redis->data)->env;
  const redisReply* reply = data;
  if (!reply) {
    napi_reject_deferred(env, deferred, error_of(env, redis->err ? redis->errstr : "the connection was closed"));
  } else {
    (reply->type == REDIS_REPLY_ERROR ? napi_reject_deferred : napi_resolve_deferred)(env, deferred,
                                                                                      value_of(env, reply));
  }
}

static napi_value fail(napi_env env, const char* message) {
  napi_throw_error(env, NULL, message);
  return NULL;
}

static napi_value connect_to(napi_env env, napi_callback_info info) {
  napi_value args[3], result;
  size_t count = 3;
  char host[256];
  int32_t port;
  napi_get_cb_info(env, info, &count, args, NULL, NULL);
  if (napi_get_value_string_utf8(env, args[1], host, sizeof host, NULL) || napi_get_value_int32(env, args[2], &port)) {
    return fail(env, "host must be a string, and port a number");
  }

  Connection* connection = calloc(1, sizeof *connection);
  connection->env = env;
  connection->loop = node_ev_acquire(env, args[0], on_loop_closing, connection);
  if (!connection->loop) {
    free(connection);
    return NULL;
  }
  if (napi_create_external(env, connection, finalize, NULL, &result) != napi_ok) {
    finalize(env, connection, NULL);
    return NULL;
  }
  napi_type_tag_object(env, result, &kConnectionTag);

  redisAsyncContext* redis = redisAsyncConnect(host, port);
  if (redis->err) {
    fail(env, redis->errstr);
    redisAsyncFree(redis);
    return NULL;
  }
  connection->redis = redis;
  redis->data = connection;
  napi_create_reference(env, result, 1, &connection->self);
  redisLibevAttach(connection->loop, redis);
  redisAsyncSetConnectCallback(redis, on_connect);
  redisAsyncSetDisconnectCallback(redis, on_disconnect);
  return result;
}

/* Returns NULL unless `value` is a connection. */
static Connection* connection_of(napi_env env, napi_value value) {
  bool tagged = false;
  void* connection = NULL;
  if (napi_get_value_external(env, value, &connection) == napi_ok) {
    napi_check_object_type_tag(env, value, &kConnectionTag, &tagged);
  }
  return tagged ? connection : NULL;
}

/* Returns NULL unless the element is a string. */
static char* copy_word(napi_env env, napi_value array, uint32_t index, size_t* length) {
  napi_value word;
  if (napi_get_element(env, array, index, &word) || napi_get_value_string_utf8(env, word, NULL, 0, length)) return NULL;
  char* text = malloc(*length + 1);
  napi_get_value_string_utf8(env, word, text, *length + 1, NULL);
  return text;
}

/* For commands with one reply. SUBSCRIBE and MONITOR would need a callback in place of the promise. */
static napi_value command(napi_env env, napi_callback_info info) {
  napi_value args[2], promise = NULL;
  napi_deferred deferred;
  size_t given = 2;
  uint32_t count = 0, copied = 0;
  napi_get_cb_info(env, info, &given, args, NULL, NULL);
  Connection* connection = connection_of(env, args[0]);
  napi_get_array_length(env, args[1], &count);

  char** words = calloc(count, sizeof *words);
  size_t* lengths = calloc(count, sizeof *lengths);
  while (copied < count && (words[copied] = copy_word(env, args[1], copied, &lengths[copied]))) ++copied;
  if (!connection || count == 0 || copied < count) {
    fail(env, "command takes a connection and an array of strings");
  } else if (napi_create_promise(env, &deferred, &promise) == napi_ok) {
    redisAsyncContext* redis = connection->redis;
    if (!redis || redisAsyncCommandArgv(redis, on_reply, deferred, (int)count, (const char**)words, lengths)) {
      napi_reject_deferred(env, deferred, error_of(env, "the connection was closed"));
    }
  }
  while (copied > 0) free(words[--copied]);
  free(words);
  free(lengths);
  return promise;
}

static napi_value disconnect(napi_env env, napi_callback_info info) {
  napi_value value;
  size_t count = 1;
  napi_get_cb_info(env, info, &count, &value, NULL, NULL);
  Connection* connection = connection_of(env, value);
  if (!connection) return fail(env, "disconnect takes a connection");
  redisAsyncContext* redis = connection->redis;
  if (!redis) return NULL;
  /* hiredis would free a context that has not yet connected, and has no commands, without telling us. */
  if (!redis->replies.head) forget(connection);
  redisAsyncDisconnect(redis);
  return NULL;
}

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {
      {.utf8name = "connect", .method = connect_to},
      {.utf8name = "command", .method = command},
      {.utf8name = "disconnect", .method = disconnect},
  };
  napi_define_properties(env, exports, 3, functions);
  return exports;
}
