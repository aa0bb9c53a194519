// The memory that a loop shares with JavaScript. lib/core/protocol.ts states the same layout, and a test compares the
// two.
#pragma once

#include <cstdint>

// A watcher's index among the records of its loop. 0 is never used, and stands for "none".
using Slot = uint32_t;

// Levels 0 to 4 are libev's priorities. The last is for the library's own watchers, which are served first.
constexpr int kLevels = 6;
constexpr int kSystemLevel = 5;
constexpr int kCommandCapacity = 1024;

enum Flag : int32_t {
  kLevelMask = 7,
  kActive = 1 << 3,
  kHoldsRef = 1 << 4,  // counted in Header::refs
  kPending = 1 << 5,
  kTimer = 1 << 6,
  kPrecise = 1 << 7,
  kInBucket = 1 << 8,    // TimerBuckets will look at the slot no later than its deadline
  kGenerationShift = 9,  // the rest says which entry of a TimerQueue is the timer's, if any
  kGenerationMask = INT32_MAX >> kGenerationShift << kGenerationShift,
};

// Tells JavaScript whether a change to the loop needs a call to `wake`.
enum Wake : int32_t { kAsleep, kAwakeUnreferenced, kAwakeReferenced, kNeedless };

struct Record {
  double deadline;  // on the loop's clock; JavaScript changes it only through a command
  double repeat;
  int32_t flags;
  int32_t revents;
  Slot next;  // in the stack of pending events of its level
  Slot prev;  // not kept up for the top of a stack
};

struct Header {
  double clockOffset;  // the loop's clock is CLOCK_MONOTONIC less this,
  double frozenAt;     // or this,
  int32_t frozen;      // while this is set
  int32_t refs;
  int32_t wake;
  int32_t fresh;    // set while there are events that JavaScript has not been offered
  int32_t pending;  // events below the system level
  int32_t commandCount;
  Slot tops[kLevels];
  // Each command brings a slot's native side in line with its record: an active timer is scheduled for the
  // deadline, unless that is NaN, and anything else is stopped.
  Slot commandSlots[kCommandCapacity];
  double commandDeadlines[kCommandCapacity];
};
