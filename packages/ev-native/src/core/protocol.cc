// Exports the layout of protocol.h under the names of lib/core/protocol.ts, for the test that compares them.
#include "core/protocol.h"

#include <ev.h>

#include <cstddef>

#include "system/binding.h"

static const Exporter kExporter([](Exports& exports) {
  const std::pair<const char*, size_t> layout[] = {
      {"Head.ClockOffset", offsetof(Header, clockOffset) / 8},
      {"Head.FrozenAt", offsetof(Header, frozenAt) / 8},
      {"Head.Frozen", offsetof(Header, frozen) / 4},
      {"Head.Refs", offsetof(Header, refs) / 4},
      {"Head.Wake", offsetof(Header, wake) / 4},
      {"Head.Fresh", offsetof(Header, fresh) / 4},
      {"Head.Pending", offsetof(Header, pending) / 4},
      {"Head.CommandCount", offsetof(Header, commandCount) / 4},
      {"Head.Tops", offsetof(Header, tops) / 4},
      {"Head.CommandSlots", offsetof(Header, commandSlots) / 4},
      {"Head.CommandDeadlines", offsetof(Header, commandDeadlines) / 8},
      {"Head.CommandCapacity", kCommandCapacity},
      {"Head.Bytes", sizeof(Header)},
      {"Rec.Deadline", offsetof(Record, deadline) / 8},
      {"Rec.Repeat", offsetof(Record, repeat) / 8},
      {"Rec.Flags", offsetof(Record, flags) / 4},
      {"Rec.Revents", offsetof(Record, revents) / 4},
      {"Rec.Next", offsetof(Record, next) / 4},
      {"Rec.Prev", offsetof(Record, prev) / 4},
      {"Rec.Doubles", sizeof(Record) / 8},
      {"Rec.Ints", sizeof(Record) / 4},
      {"Level.Default", -EV_MINPRI},
      {"Level.System", kSystemLevel},
      {"Flag.LevelMask", kLevelMask},
      {"Flag.Active", kActive},
      {"Flag.HoldsRef", kHoldsRef},
      {"Flag.Pending", kPending},
      {"Flag.Timer", kTimer},
      {"Flag.Precise", kPrecise},
      {"Flag.InBucket", kInBucket},
      {"Wake.Asleep", kAsleep},
      {"Wake.Unreferenced", kAwakeUnreferenced},
      {"Wake.Referenced", kAwakeReferenced},
      {"Wake.Needless", kNeedless},
  };
  for (const auto& [name, value] : layout) exports.constant(name, value);
});
