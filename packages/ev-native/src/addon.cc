// The entry point of the addon. Each file exports its own functions, through an Exporter.
#include "core/environment.h"
#include "system/binding.h"

static Napi::Object initialize(Napi::Env env, Napi::Object object) {
  Exports exports(Environment::create(env), object);
  Exporter::addAll(exports);
  return object;
}

NODE_API_MODULE(ev, initialize)
