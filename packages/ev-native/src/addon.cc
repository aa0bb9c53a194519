// The index of the addon: each file exports its own functions.
#include "core/environment.h"
#include "system/binding.h"

void exportAsync(Exports&);
void exportDescriptors(Exports&);
void exportEmbed(Exports&);
void exportInotify(Exports&);
void exportIo(Exports&);
void exportLoop(Exports&);
void exportNodeLoop(Exports&);
void exportPeriodic(Exports&);
void exportPhases(Exports&);
void exportProcesses(Exports&);
void exportProtocol(Exports&);
void exportReadiness(Exports&);
void exportSignal(Exports&);
void exportSockets(Exports&);
void exportTransfers(Exports&);

static Napi::Object initialize(Napi::Env env, Napi::Object object) {
  Exports exports(Environment::create(env), object);
  for (auto add : {exportAsync, exportDescriptors, exportEmbed, exportInotify, exportIo, exportLoop, exportNodeLoop,
                   exportPeriodic, exportPhases, exportProcesses, exportProtocol, exportReadiness, exportSignal,
                   exportSockets, exportTransfers}) {
    add(exports);
  }
  return object;
}

NODE_API_MODULE(ev, initialize)
