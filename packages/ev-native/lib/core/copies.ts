// Two copies of the library can be installed side by side. They share no loop, but they share the descriptors.
import { type CodedError, invalidType } from '../system/errors.js'
import { addon } from './calls.js'

/** What a copy shows to the others, whatever their version. */
interface Copy {
  fail(fd: number): void
  /** There is another copy from now on. */
  meet(): void
}

const shared = globalThis as Record<symbol, Copy[] | undefined>
const KEY = Symbol.for('node-libev.copies')
if (!shared[KEY]) Object.defineProperty(shared, KEY, { value: [] })
const copies = shared[KEY]!

function tellOthers(fd: number): void {
  for (const copy of copies) if (copy !== own) copy.fail(fd)
}

const own: Copy = { fail: addon.failDescriptor, meet: () => addon.setClosingListener(tellOthers) }
if (copies.push(own) > 1) for (const copy of copies) copy.meet()

/** For a `value` that is no instance of our class. If it has that class's `field`, it is one of another copy's. */
export function notOurHandle(name: string, expected: string, value: unknown, field: string): CodedError {
  if (typeof value !== 'object' || value === null || !(field in value)) return invalidType(name, expected, value)
  const message = `${name} is from another copy of node-libev: two copies are loaded, and they share no loop or watcher`
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_TYPE' })
}
