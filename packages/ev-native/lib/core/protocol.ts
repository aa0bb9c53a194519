// The memory that a loop shares with the addon. src/core/protocol.h explains the fields, and a test compares the two.

/** Indices into the header: times as doubles, the rest as 32-bit integers. */
export const enum Head {
  ClockOffset = 0,
  FrozenAt = 1,
  Frozen = 4,
  Refs = 5,
  Wake = 6,
  Fresh = 7,
  Pending = 8,
  CommandCount = 9,
  Tops = 10,
  CommandSlots = 16,
  CommandDeadlines = 520,
  CommandCapacity = 1024,
  Bytes = 12352,
}

/** Indices into a watcher's record, likewise, and its size in both units. */
export const enum Rec {
  Deadline = 0,
  Repeat = 1,
  Flags = 4,
  Revents = 5,
  Next = 6,
  Prev = 7,
  Doubles = 4,
  Ints = 8,
}

export const enum Level {
  Default = 2,
  System = 5,
}

export const enum Flag {
  LevelMask = 7,
  Active = 8,
  HoldsRef = 16,
  Pending = 32,
  Timer = 64,
  Precise = 128,
  InBucket = 256,
}

export const enum Wake {
  Asleep = 0,
  Unreferenced = 1,
  Referenced = 2,
  Needless = 3,
}
