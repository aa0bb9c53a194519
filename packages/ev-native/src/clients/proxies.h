// libev's calls for each type of watcher. Where libev would abort on a watcher's arguments, it gets EV_ERROR instead.
// A start is given only watchers that are not active.
#pragma once

#include "clients/client_watchers.h"
#include "clients/doorbell.h"

namespace proxies {

void startIo(ClientWatchers& watchers, ev_io* client);
void failDescriptor(Services& loop, int fd);

void startTimer(ClientWatchers& watchers, ev_timer* client);
void restartTimer(ClientWatchers& watchers, ev_timer* client);
double timeRemaining(ClientWatchers& watchers, ev_timer* client);

void startPeriodic(ClientWatchers& watchers, ev_periodic* client);
// Whether a client's reschedule callback is running, which libev calls in the middle of a change to its heap.
bool rescheduling();

void startStat(ClientWatchers& watchers, ev_stat* client);
void refreshStat(ClientWatchers& watchers, ev_stat* client);

void startIdle(ClientWatchers& watchers, ev_idle* client);
void startPrepare(ClientWatchers& watchers, ev_prepare* client);
void startCheck(ClientWatchers& watchers, ev_check* client);

void startAsync(ClientWatchers& watchers, ev_async* client, ClientDoorbell& doorbell);

void once(ClientWatchers& watchers, int fd, int events, double timeout, void (*callback)(int, void*), void* argument);

}  // namespace proxies
