#pragma once

#include "core/services.h"

// libev reads the wall clock at most twice a second, and in between adds the monotonic clock to its last reading.
// Call this before relying on `ev_now`: if the wall clock has jumped, it makes libev read it again.
inline void followWallClock(Services& loop) {
  if (loop.clock().noticeJump()) loop.rereadWallClock();
}
