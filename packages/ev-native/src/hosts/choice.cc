#include "hosts/choice.h"

#include "hosts/node/node_environment.h"

Environment* createEnvironment(napi_env env) { return new NodeEnvironment(env); }
