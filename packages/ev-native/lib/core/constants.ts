// libev's constants, with their values from ev.h.

/** Never a valid set of events. */
export const UNDEF = -1
/** No events. */
export const NONE = 0
/** A read will not block. That includes the end of input. */
export const READ = 0x01
/** A write will not block. */
export const WRITE = 0x02
/** `POLLPRI`: out-of-band data, or a change in a file of sysfs or /proc. This one is not libev's. */
export const URGENT = 0x10
/** A timer expired. */
export const TIMER = 0x100
/** A periodic's time has come. */
export const PERIODIC = 0x200
/** A signal arrived. */
export const SIGNAL = 0x400
/** A process changed its status. */
export const CHILD = 0x800
/** A path's attributes changed. */
export const STAT = 0x1000
/** The loop has nothing better to do. */
export const IDLE = 0x2000
/** The loop is about to poll. */
export const PREPARE = 0x4000
/** The loop has polled. */
export const CHECK = 0x8000
/** An embedded loop needs a sweep. */
export const EMBED = 0x10000
/** The loop is renewing its kernel state. */
export const FORK = 0x20000
/** The loop is about to be destroyed. */
export const CLEANUP = 0x40000
/** An async watcher was sent to. */
export const ASYNC = 0x80000
/** Never used by the library: free for events that you feed. */
export const CUSTOM = 0x1000000
/** The watcher cannot go on and has been stopped. This is the sign bit, so the value is negative. */
export const ERROR = -0x80000000

/** The lowest priority. */
export const MINPRI = -2
/** The highest priority. */
export const MAXPRI = 2

/** Run one iteration without blocking. */
export const RUN_NOWAIT = 1
/** Run one iteration, blocking until something happens. */
export const RUN_ONCE = 2

/** Withdraw an earlier break. */
export const BREAK_CANCEL = 0
/** End the innermost run. */
export const BREAK_ONE = 1
/** End all nested runs. */
export const BREAK_ALL = 2
