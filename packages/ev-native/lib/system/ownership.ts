// Who closes a descriptor. A number that is closed twice may be another file's the second time.
import { runtime } from '../hosts/choice.js'
import { calls } from './addon.js'
import { borrowedNumber, type Descriptor, descriptorNumber } from './descriptor.js'
import { codedError } from './errors.js'
import { type DescriptorHolder, type Holder, holderOf } from './holder.js'
import { closeLingering } from './lingering.js'
import { checkedOn } from './results.js'

interface Calls {
  duplicate(fd: number): number
  own(fd: number): void
  disown(fd: number): void
  letGo(fd: number): void
  close(fd: number): number
  occupy(fd: number): boolean
  isWorker(): boolean
  closeThroughFs: number
}

const addon = calls<Calls>()
const { files } = runtime

const lives = new Map<number, object>()

/** Returns a function that tells whether this thread has closed `fd` since. */
export function whetherClosed(fd: number): () => boolean {
  const life = lives.get(fd) ?? {}
  lives.set(fd, life)
  return () => lives.get(fd) !== life
}

/**
 * A worker closes, when it ends, each number that it had from `fs.open` and did not give to `fs.close`. There is no
 * asking which those are, and `fs.close` warns of any other.
 */
function withoutWarning(closeThroughFs: () => void): void {
  const { emitWarning } = process
  process.emitWarning = () => {}
  try {
    closeThroughFs()
  } finally {
    process.emitWarning = emitWarning
  }
}

function closeNumber(fd: number): void {
  const isHeld = fd > 2 && files.holds(fd)
  if (isHeld) addon.letGo(fd)
  const rest = isHeld ? undefined : checkedOn(fd, addon.close(fd), 'close')
  if (lives.size > 0) lives.delete(fd)
  if (rest === 0) return
  if (rest === addon.closeThroughFs) withoutWarning(() => files.close(fd))
  else closeLingering(fd, (isKept) => withoutWarning(() => (isKept ? files.close(fd) : files.closeInPool(fd))))
}

/** Has an open holder close its descriptor. Like Node, this leaves a standard one open. */
export function release(holder: Holder): void {
  const { fd, kind, standard } = holder
  if (fd >= 0 && fd !== standard) {
    addon.letGo(fd)
    lives.delete(fd)
  }
  if (fd >= 0 && fd !== standard) closeLingering(fd, () => holder.close())
  else holder.close()
  // libuv has closed the number, but if that came from `fs.open`, the worker still has it on its list.
  if (kind === 'net.Socket' && fd > 2 && addon.isWorker() && addon.occupy(fd)) withoutWarning(() => files.close(fd))
}

function closeHolder(holder: Holder): void {
  const { standard } = holder
  // libuv would go on waiting to write to the number, and abort on finding another file there.
  if (standard !== undefined && holder.unsent) {
    throw codedError('ERR_EV_UNSUPPORTED', `fd ${standard} has unsent writes; wait for their callbacks, then close it`)
  }
  if (!holder.closed) release(holder)
  if (standard !== undefined) closeNumber(standard)
}

/** Makes a second descriptor for the same open file. It is the caller's, whoever closes the first. */
export function duplicate(fd: Descriptor | DescriptorHolder): number {
  const number = borrowedNumber(fd)
  return checkedOn(number, addon.duplicate(number), 'dup')
}

/**
 * Makes a descriptor from another thread this one's: a worker closes its own descriptors when it ends, and the
 * thread that it came from no longer does. A {@link DescriptorHolder} goes on closing its descriptor itself.
 */
export function own(fd: Descriptor | DescriptorHolder): void {
  if (holderOf(fd)) addon.disown(borrowedNumber(fd))
  else addon.own(descriptorNumber(fd as Descriptor))
}

/**
 * Stops this thread's watchers of the descriptor, gives each an `ERROR` event, and closes it. Where an object of
 * Node's holds the descriptor, pass the object and not its number: it is closed or destroyed.
 */
export function close(fd: Descriptor | DescriptorHolder): void {
  const holder = holderOf(fd)
  if (!holder || holder.kind === 'stream') closeNumber(descriptorNumber(fd as Descriptor))
  else closeHolder(holder)
}
