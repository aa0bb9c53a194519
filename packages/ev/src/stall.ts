/**
 * Seconds. A loop wakes at whole milliseconds, and a little after them, so a short period misses ticks even on an idle
 * machine. Ticks that are less late than this are all made up for. The addon has the same limit in core/clock.h.
 */
export const SHORTEST_STALL = 0.005
