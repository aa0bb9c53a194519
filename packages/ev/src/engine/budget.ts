// How much a descriptor may transfer before the loop has had a turn. Without a bound, an `await` loop on one that
// is always ready would starve Node. It is kept by number, because single calls have no watcher in between.
import { READ } from '@node-libev/ev-native'
import { nodeIteration } from '@node-libev/ev-native/internal'

/** In calls; each 16 KiB counts as one more. A descriptor gets it twice between two iterations of Node's loop. */
const BUDGET = 64
const NUMBERS = 16384

// Numbers that share an entry only yield sooner.
const spent = new Int32Array(NUMBERS * 2)
/** The iteration of Node's loop in which an entry last ran out, plus one. */
const lastSpentIn = new Int32Array(NUMBERS * 2)

const entryOf = (fd: number, direction: number): number => (fd & (NUMBERS - 1)) * 2 + (direction === READ ? 0 : 1)

export function costOf(bytes: number): number {
  return 1 + (bytes >>> 14)
}

export function spend(fd: number, direction: number, bytes: number): void {
  const entry = entryOf(fd, direction)
  spent[entry] = (spent[entry] as number) + costOf(bytes)
}

export function isSpent(fd: number, direction: number): boolean {
  const entry = entryOf(fd, direction)
  return (spent[entry] as number) >= BUDGET && !renewIfNodeHasTurned(entry)
}

/** Calls that come one at a time, with no event in between, must not add up to a yield. */
function renewIfNodeHasTurned(entry: number): boolean {
  const iteration = nodeIteration() + 1
  if (lastSpentIn[entry] === iteration) return false
  lastSpentIn[entry] = iteration
  spent[entry] = 0
  return true
}

export function isNearlySpent(fd: number, direction: number): boolean {
  return (spent[entryOf(fd, direction)] as number) >= BUDGET - 1
}

/** Only a callback of the loop may call this. */
export function renew(fd: number): void {
  const entry = entryOf(fd, READ)
  spent[entry] = spent[entry + 1] = 0
}
