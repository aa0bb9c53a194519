#include "hosts/choice.h"

#include "hosts/node/node_environment.h"
#include "hosts/portable/portable_environment.h"

namespace {

// Whether `process.versions` has an entry. Both other runtimes have one for Node too, and for libuv.
bool hasVersion(napi_env env, const char* name) {
  napi_value value;
  bool found = false;
  return napi_get_global(env, &value) == napi_ok && napi_get_named_property(env, value, "process", &value) == napi_ok &&
         napi_get_named_property(env, value, "versions", &value) == napi_ok &&
         napi_has_named_property(env, value, name, &found) == napi_ok && found;
}

}  // namespace

Environment& createEnvironment(napi_env env) {
  if (hasVersion(env, "bun") || hasVersion(env, "deno")) return *new PortableEnvironment(env);
  // A program may have replaced `process` with anything.
  napi_value ignored;
  napi_get_and_clear_last_exception(env, &ignored);
  return *new NodeEnvironment(env);
}
