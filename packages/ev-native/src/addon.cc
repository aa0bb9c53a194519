// The entry point of the addon. Each file exports its own functions, through an Exporter.
#include "hosts/choice.h"
#include "system/binding.h"

static Napi::Object initialize(Napi::Env env, Napi::Object object) {
  Environment& environment = createEnvironment(env);
  Exports exports(environment, object);
  environment.addExports(exports);
  Exporter::addAll(exports);
  return object;
}

NODE_API_MODULE(ev, initialize)
