// The flags of `loopNew`, with their values from ev.h.

/** Let libev choose. */
export const FLAG_AUTO = 0
/** Ignore the environment variable `LIBEV_FLAGS`. */
export const FLAG_NOENV = 0x1000000
/** Compare the process id in each iteration. */
export const FLAG_FORKCHECK = 0x2000000
/** Stat watchers poll instead of using inotify. */
export const FLAG_NOINOTIFY = 0x100000
/** Accepted, but without effect: signals come through libuv. */
export const FLAG_SIGNALFD = 0x200000
/** Accepted, but without effect: the signal mask is never changed. */
export const FLAG_NOSIGMASK = 0x400000
/** Do not use a timerfd to notice jumps of the wall clock. */
export const FLAG_NOTIMERFD = 0x800000

/** The `select` backend. */
export const BACKEND_SELECT = 1
/** The `poll` backend. */
export const BACKEND_POLL = 2
/** The `epoll` backend, the only one that can be attached or embedded. */
export const BACKEND_EPOLL = 4
/** The bits that select backends. */
export const BACKEND_MASK = 0xffff
