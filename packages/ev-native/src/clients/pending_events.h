#pragma once

#include <ev.h>

#include <algorithm>
#include <deque>

#include "core/protocol.h"

// The events that wait for clients' callbacks: a queue for each priority. As in libev, a watcher's `pending` is 0, or
// says where its event is.
class PendingEvents {
 public:
  struct Event {
    ev_watcher* watcher = nullptr;  // null once it has been cleared
    int revents = 0;
  };

  unsigned count() const { return count_; }

  void post(ev_watcher* watcher, int revents) {
    if (Event* event = find(watcher)) {
      event->revents |= revents;
      return;
    }
    Queue& queue = queueOf(watcher);
    watcher->pending = 1 + ((queue.taken + queue.events.size()) & kPositionMask);
    queue.events.push_back({watcher, revents});
    ++count_;
  }

  // Returns the events that were pending.
  int clear(ev_watcher* watcher) {
    Event* event = find(watcher);
    watcher->pending = 0;
    if (!event) return 0;
    int revents = event->revents;
    event->watcher = nullptr;
    if (--count_ == 0) dropAll();
    return revents;
  }

  // The oldest event of the highest priority, if that is `lowestLevel` or above.
  const Event* next(int lowestLevel) {
    for (int level = kSystemLevel - 1; level >= lowestLevel; --level) {
      Queue& queue = queues_[level];
      for (; !queue.events.empty(); queue.events.pop_front(), ++queue.taken) {
        if (queue.events.front().watcher) return &queue.events.front();
      }
    }
    return nullptr;
  }

  // Does not touch the watchers, which may have been freed.
  void dropAll() {
    for (Queue& queue : queues_) queue.events.clear();
    count_ = 0;
  }

  static int priorityOf(const ev_watcher* watcher) { return std::clamp(watcher->priority, EV_MINPRI, EV_MAXPRI); }

 private:
  // Positions count from the first event ever, and wrap round so that they fit in `pending`.
  static constexpr unsigned kPositionMask = (1U << 30) - 1;

  struct Queue {
    std::deque<Event> events;
    unsigned taken = 0;
  };

  Queue& queueOf(const ev_watcher* watcher) { return queues_[priorityOf(watcher) - EV_MINPRI]; }

  Event* find(const ev_watcher* watcher) {
    if (!watcher->pending) return nullptr;
    Queue& queue = queueOf(watcher);
    size_t index = (watcher->pending - 1 - queue.taken) & kPositionMask;
    return index < queue.events.size() && queue.events[index].watcher == watcher ? &queue.events[index] : nullptr;
  }

  Queue queues_[kSystemLevel];
  unsigned count_ = 0;
};
