// What JavaScript may ask of a loop as a whole.
#include "core/loop.h"
#include "core/loop_binding.h"
#include "core/wall_clock.h"

namespace {

void configure(Environment& environment, napi_value dispatcher) { environment.configure(dispatcher); }
void setClosingListener(Environment& environment, napi_value listener) { environment.setClosingListener(listener); }
void failDescriptor(Environment& environment, int fd) { environment.failDescriptor(fd); }

void shareResult(Environment& environment, napi_value array) {
  Span<double> result;
  if (binding::read(environment.napi(), array, result) && result.size > 0) environment.shareResult(array, result.data);
}

void uncaught(Environment& environment, napi_value error) { napi_fatal_exception(environment.napi(), error); }

Shared<double> monotonic(Environment&) { return {realMonotonic()}; }
double realTime(Environment&) { return realWall(); }

// The arrays are views of SharedArrayBuffers, which nothing can detach or shrink.
int moveRecords(Loop& loop, napi_value array) {
  Span<Record> records;
  if (!binding::read(loop.environment().napi(), array, records) || records.size == 0) return -EINVAL;
  loop.moveRecords(array, records.data, records.size);
  return 0;
}

int loopNew(Environment& environment, napi_value headerArray, napi_value recordArray, uint32_t flags, bool attach,
            bool simulated) {
  Span<Header> header;
  if (!binding::read(environment.napi(), headerArray, header) || header.size == 0) return -EINVAL;
  auto loop = std::make_shared<Loop>(environment, headerArray, *header.data, simulated);
  int id = environment.add(loop);
  int error = moveRecords(*loop, recordArray);
  if (error == 0) error = loop->open(id, flags, attach);
  if (error == 0) return id;
  environment.remove(id);
  return error;
}

void loopDestroy(const Loop& loop) { loop.environment().remove(loop.id()); }
void run(Loop& loop, int flags) { loop.run(flags); }
void breakLoop(const Loop& loop, int how) { ev_break(loop.raw(), how); }
void flush(Loop&) {}
void loopFork(Loop& loop) { loop.fork(); }
void verify(Loop& loop) { ev_verify(loop.raw()); }
int backend(const Loop& loop) { return ev_backend(loop.raw()); }
double iteration(const Loop& loop) { return loop.iterationCount(); }
double wall(const Loop& loop) { return loop.clock().wall(); }
void nowUpdate(Loop& loop) { ev_now_update(loop.raw()); }
void setIoCollectInterval(Loop& loop, double seconds) { ev_set_io_collect_interval(loop.raw(), seconds); }
void setTimeoutCollectInterval(Loop& loop, double seconds) { ev_set_timeout_collect_interval(loop.raw(), seconds); }
void stop(Loop& loop, Slot slot) { loop.slots().drop(slot); }
int openTimerFd(Loop& loop) { return loop.timers().timerFd().open(); }
void advance(Loop& loop, double seconds, Slot done) { loop.simulation().advance(seconds, done); }

double now(Loop& loop) {
  followWallClock(loop);
  return ev_now(loop.raw());
}

// Takes the id itself, so that commands stay queued.
void wake(Environment& environment, uint32_t id) {
  if (auto loop = environment.find(id)) loop->wake();
}

void updatePriority(Loop& loop, Slot slot) {
  if (Watcher* watcher = loop.slots().watcher(slot)) watcher->setPriority(loop.slots().priority(slot));
}

void suspend(Loop& loop) {
  if (loop.clock().suspended()) return;
  loop.clock().suspend();
  ev_now_update(loop.raw());
}

void resume(Loop& loop) {
  if (!loop.clock().suspended()) return;
  loop.rereadWallClock();
  loop.clock().resume();
}

void setWall(Loop& loop, double seconds) {
  loop.clock().setWall(seconds);
  loop.rereadWallClock();
}

}  // namespace

static const Exporter kExporter([](Exports& exports) {
  exports.constant("versionMajor", ev_version_major());
  exports.constant("versionMinor", ev_version_minor());
  exports.constant("supportedBackends", ev_supported_backends());
  exports.constant("recommendedBackends", ev_recommended_backends());
  exports.constant("embeddableBackends", ev_embeddable_backends());
  exports.function<configure>("configure");
  exports.function<setClosingListener>("setClosingListener");
  exports.function<failDescriptor>("failDescriptor");
  exports.function<shareResult>("shareResult");
  exports.function<uncaught>("uncaught");
  exports.hotFunction<monotonic>("monotonic");
  exports.function<realTime>("time");
  exports.function<loopNew>("loopNew");
  exports.function<loopDestroy>("loopDestroy");
  exports.function<moveRecords>("moveRecords");
  exports.function<run>("run");
  exports.function<breakLoop>("breakLoop");
  exports.function<flush>("flush");
  exports.function<wake>("wake");
  exports.function<loopFork>("loopFork");
  exports.function<verify>("verify");
  exports.function<backend>("backend");
  exports.function<iteration>("iteration");
  exports.function<now>("now");
  exports.function<wall>("wall");
  exports.function<nowUpdate>("nowUpdate");
  exports.function<suspend>("suspend");
  exports.function<resume>("resume");
  exports.function<setIoCollectInterval>("setIoCollectInterval");
  exports.function<setTimeoutCollectInterval>("setTimeoutCollectInterval");
  exports.function<stop>("stop");
  exports.function<updatePriority>("updatePriority");
  exports.function<openTimerFd>("openTimerFd");
  exports.function<advance>("advance");
  exports.function<setWall>("setWall");
});
