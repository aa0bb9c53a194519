// ev_once: two watchers like a client's, which we own.
#include <list>

#include "clients/proxies.h"

namespace {

struct Once {
  ev_io io;
  ev_timer timer;
  ClientWatchers* watchers;
  void (*callback)(int, void*);
  void* argument;
  std::list<Once>* list;
  std::list<Once>::iterator entry;
};

void onEvent(struct ev_loop*, ev_watcher* raw, int revents) {
  Once& once = *static_cast<Once*>(raw->data);
  for (ev_watcher* watcher : {asWatcher(&once.io), asWatcher(&once.timer)}) {
    revents |= once.watchers->clearPending(watcher);
    once.watchers->deactivate(watcher);
  }
  auto* callback = once.callback;
  void* argument = once.argument;
  once.list->erase(once.entry);
  callback(revents, argument);
}

}  // namespace

void proxies::once(ClientWatchers& watchers, int fd, int events, double timeout, void (*callback)(int, void*),
                   void* argument) {
  // The loop keeps the list, so that those which never fire are freed with it.
  auto list = watchers.loop().shared<std::list<Once>>([&] {
    auto made = std::make_shared<std::list<Once>>();
    watchers.loop().keep(made);
    return made;
  });
  Once& once = list->emplace_front(Once{{}, {}, &watchers, callback, argument, list.get(), {}});
  once.entry = list->begin();
  for (ev_watcher* watcher : {asWatcher(&once.io), asWatcher(&once.timer)}) {
    watcher->data = &once;
    watcher->cb = onEvent;
  }
  ev_io_set(&once.io, fd, events);
  once.timer.at = timeout;
  if (fd >= 0) startIo(watchers, &once.io);
  if (timeout >= 0) startTimer(watchers, &once.timer);
}
