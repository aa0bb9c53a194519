#pragma once

#include "core/environment.h"

// Makes the calling thread's environment, of the host that suits the runtime.
Environment& createEnvironment(napi_env env);
