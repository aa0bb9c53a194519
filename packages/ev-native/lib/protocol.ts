// The memory that a loop shares with the addon. src/protocol.h explains the fields, and a test compares the two.

/** Indices into the header: the first two as doubles, the others as 32-bit integers. */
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
  Commands = 16,
  CommandCapacity = 4096,
  Bytes = 16448,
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
  Queued = 256,
  Parked = 512,
}

export const enum Wake {
  Asleep = 0,
  Unreferenced = 1,
  Referenced = 2,
  Needless = 3,
}
