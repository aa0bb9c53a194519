#include "core/services.h"

#include <utility>

namespace {

thread_local Services* currentLoop;

}  // namespace

Participant::Participant(Services& loop) : loop_(loop) { loop.participants_.push_back(this); }

Participant::~Participant() {
  auto& all = loop_.participants_;
  all.erase(std::find(all.begin(), all.end(), this));
}

Services::Scope::Scope(Services& loop) : outer_(std::exchange(currentLoop, &loop)) {}
Services::Scope::~Scope() { currentLoop = outer_; }
Services& Services::entered() { return *currentLoop; }

void Services::rereadWallClock() {
  // ev_resume shifts the heap by the skip, so that no timer notices it, and reschedules the periodics.
  ev_suspend(raw());
  clock_.skip();
  ev_resume(raw());
}
