#include "clients/client_loop.h"

#include "clients/proxies.h"
#include "core/loop_binding.h"

namespace {

// Callbacks that feed each other get this many calls beyond the batch before the loop goes on.
constexpr unsigned kFedEventsPerBatch = 10000;

}  // namespace

ClientLoop::ClientLoop(Loop& loop)
    : node_ev_loop{&kClientTable},
      env_(loop.environment().napi()),
      loop_(&loop),
      watchers_(std::make_unique<ClientWatchers>(loop, loop.refs())) {}

napi_value ClientLoop::makeExternal(napi_value report) {
  static constexpr napi_type_tag kTag = NODE_EV_TYPE_TAG;
  using Share = std::shared_ptr<ClientLoop>;
  auto share = std::make_unique<Share>(shared_from_this());
  auto finalize = [](napi_env, void*, void* share) { delete static_cast<Share*>(share); };
  napi_value external = nullptr;
  if (napi_create_external(env_, pointer(), finalize, share.get(), &external) != napi_ok) return nullptr;
  static_cast<void>(share.release());  // NOLINT(bugprone-unused-return-value): the finalizer has it
  napi_type_tag_object(env_, external, &kTag);

  auto runBatch = [](napi_env env, napi_callback_info info) -> napi_value {
    void* self;
    napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &self);
    static_cast<ClientLoop*>(self)->runBatch();
    return nullptr;
  };
  napi_value function = nullptr;
  napi_create_function(env_, "clientCallbacks", NAPI_AUTO_LENGTH, runBatch, this, &function);
  napi_create_reference(env_, function, 1, &runBatch_);
  napi_create_reference(env_, report, 1, &report_);
  napi_create_reference(env_, external, 0, &external_);
  return external;
}

napi_value ClientLoop::valueOf(napi_ref reference) const {
  napi_value value = nullptr;
  napi_get_reference_value(env_, reference, &value);
  return value;
}

bool ClientLoop::acquire(napi_env env, void (*closing)(void*), void* data) {
  if (closing_) return false;
  acquisitions_.push_back({closing, data});
  self_ = shared_from_this();
  if (std::find(clientEnvs_.begin(), clientEnvs_.end(), env) == clientEnvs_.end()) clientEnvs_.push_back(env);
  // The newest hook runs first. So `closing` comes before the end of the client's own napi_env, and its finalizers.
  if (std::exchange(hooked_, true)) napi_remove_env_cleanup_hook(env_, onThreadEnd, this);
  napi_add_env_cleanup_hook(env_, onThreadEnd, this);
  updatePin();
  return true;
}

void ClientLoop::release(void* data) {
  auto self = shared_from_this();
  auto found = std::find_if(acquisitions_.begin(), acquisitions_.end(),
                            [&](const Acquisition& acquisition) { return acquisition.data == data; });
  if (found != acquisitions_.end()) acquisitions_.erase(found);
  if (acquisitions_.empty()) self_.reset();
  updatePin();
}

void ClientLoop::updatePin() {
  if (!watchers_) return;
  bool pin = !acquisitions_.empty() || !watchers_->idle();
  uint32_t count;
  if (pin != std::exchange(pinned_, pin)) (pin ? napi_reference_ref : napi_reference_unref)(env_, external_, &count);
}

// The batch runs as a native function that Node calls. No JavaScript is involved, but it gives the callbacks what
// JavaScript's have: a handle scope, ticks and promises afterwards, and a refusal once a worker is terminated.
bool ClientLoop::deliver(int lowestLevel, bool nested) {
  if (!watchers_ || !watchers_->hasPending(lowestLevel)) return true;
  Napi::HandleScope scope(env_);
  napi_value batch = valueOf(runBatch_);
  napi_value result;
  lowestLevel_ = lowestLevel;
  if (nested) return napi_call_function(env_, batch, batch, 0, nullptr, &result) == napi_ok;
  while (napi_make_callback(env_, nullptr, batch, batch, 0, nullptr, &result) != napi_ok) {
    // A `process.nextTick` callback has thrown. An empty batch runs the ticks that were queued behind it.
    if (napi_get_and_clear_last_exception(env_, &result) != napi_ok) return false;
    if (napi_fatal_exception(env_, result) != napi_ok) return false;
    lowestLevel_ = kSystemLevel;
  }
  return true;
}

void ClientLoop::runBatch() {
  if (!watchers_) return;
  // A callback may run the loop again, or close it.
  int lowestLevel = lowestLevel_;
  napi_value report = valueOf(report_);
  napi_value external = valueOf(external_);
  for (unsigned left = watchers_->pendingCount() + kFedEventsPerBatch; left > 0 && watchers_; --left) {
    auto [watcher, revents] = watchers_->take(lowestLevel);
    if (!watcher) break;
    watcher->cb(pointer(), watcher, revents);
    if (!reportExceptions(report, external)) break;
  }
  updatePin();
}

// An exception that a client leaves pending would make its next call of JavaScript fail.
// Returns false if JavaScript cannot run.
bool ClientLoop::reportExceptions(napi_value report, napi_value external) {
  // NOLINTNEXTLINE(modernize-loop-convert): a report may add to the list
  for (size_t i = 0; i < clientEnvs_.size(); ++i) {
    bool thrown = false;
    napi_is_exception_pending(clientEnvs_[i], &thrown);
    if (!thrown) continue;
    napi_value arguments[] = {external, nullptr};
    napi_value result;
    napi_get_and_clear_last_exception(clientEnvs_[i], &arguments[1]);
    if (!external || napi_call_function(env_, report, report, 2, arguments, &result) != napi_ok) return false;
  }
  return true;
}

void ClientLoop::failDescriptor(int fd) {
  if (loop_) proxies::failDescriptor(*loop_, fd);
}

void ClientLoop::onThreadEnd(void* self) {
  static_cast<ClientLoop*>(self)->hooked_ = false;
  static_cast<ClientLoop*>(self)->close();
}

void ClientLoop::close() {
  if (std::exchange(closing_, true)) return;
  // Once the thread ends there is nobody to report to, and not every runtime can still make a handle.
  bool threadEnds = !std::exchange(hooked_, false);
  if (!threadEnds) napi_remove_env_cleanup_hook(env_, onThreadEnd, this);
  // Each `closing` may release any acquisition, so the search starts afresh.
  for (;;) {
    auto next = std::find_if(acquisitions_.rbegin(), acquisitions_.rend(),
                             [](const Acquisition& acquisition) { return acquisition.closing; });
    if (next == acquisitions_.rend()) break;
    Napi::HandleScope scope(env_);
    napi_value external = threadEnds ? nullptr : valueOf(external_);
    std::exchange(next->closing, nullptr)(next->data);
    reportExceptions(threadEnds ? nullptr : valueOf(report_), external);
  }

  Services::Scope scope(*loop_);
  watchers_.reset();
  loop_ = nullptr;
  doorbell_.close();
  for (napi_ref reference : {external_, report_, runBatch_}) napi_delete_reference(env_, reference);
}

namespace {

// JavaScript calls this once for a loop, and keeps the result.
napi_value loopExternal(Loop& loop, napi_value report) {
  if (loop.hasClients()) return nullptr;
  auto clients = std::make_shared<ClientLoop>(loop);
  loop.setClients(clients);
  return clients->makeExternal(report);
}

}  // namespace

static const Exporter kExporter([](Exports& exports) { exports.function<loopExternal>("loopExternal"); });
