// The one way to hold writes back, so that a burst of them costs one system call. A stream or a proactor keeps the
// writes itself and tells the descriptor's watcher with `holdWrites`. Before anyone else writes to that descriptor,
// the engine has the holder submit them, so nothing overtakes them.

/** Whoever has writes that are not in a descriptor's queue yet. */
export interface UnsubmittedWrites {
  /** Calls `endHold`, and submits the writes. It does nothing if there are none. */
  submitWrites(): void
}

/** Fake timers replace nextTick and queueMicrotask, but not this. */
const resolved = Promise.resolve()
let due: UnsubmittedWrites[] = []

function submitDue(): void {
  const holders = due
  due = []
  for (const holder of holders) holder.submitWrites()
}

/** Has `holder` submit its writes once the code that is running has come to its end. */
export function submitSoon(holder: UnsubmittedWrites): void {
  if (due.push(holder) === 1) resolved.then(submitDue)
}
