// The C library's own versions of the calls that wrapped.cc intercepts.
#pragma once

#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>

#include <ctime>

extern "C" {
int __real_clock_gettime(clockid_t, timespec*);
int __real_nanosleep(const timespec*, timespec*);
int __real_epoll_create1(int);
int __real_epoll_ctl(int, int, int, epoll_event*);
int __real_epoll_wait(int, epoll_event*, int, int);
int __real_poll(pollfd*, nfds_t, int);
int __real_select(int, fd_set*, fd_set*, fd_set*, timeval*);
}
