import { MAXPRI } from '../core/constants.js'
import { defineKind } from '../core/kind.js'
import { checkLoop, type LoopHandle } from '../core/loop-handle.js'
import { busyLoops } from '../core/slots.js'
import { priority } from '../core/watcher.js'
import { checkWatcher, type WatcherHandle } from '../core/watcher-handle.js'
import { runtime } from '../hosts/choice.js'
import { calls } from '../system/addon.js'
import { invalidType, outOfRange } from '../system/errors.js'
import { checked } from '../system/results.js'
import { announce } from './signal-listener.js'

interface Calls {
  signalStart(loop: number, slot: number, signum: number): number
  feedSignalEvent(loop: number, signum: number): void
}

const addon = calls<Calls>()

/** A signal's name, such as `'SIGINT'`, or its number. */
export type SignalSpec = NodeJS.Signals | number

const HIGHEST = 64

// Two cannot be caught and two belong to the C library. For the rest, a handler that only takes note
// would return to the faulting instruction for ever, and WebAssembly relies on Node's own.
const UNWATCHABLE = ['SIGKILL', 'SIGSTOP', 'SIG32', 'SIG33', 'SIGSEGV', 'SIGBUS', 'SIGFPE', 'SIGILL']

let numbers: Map<string, number> | undefined

function numbersByName(): Map<string, number> {
  numbers ??= new Map(Object.entries(process.getBuiltinModule('node:os').constants.signals))
  return numbers
}

/** Takes back whatever {@link signalName} gives. NaN for any other. */
function numberOf(name: string): number {
  const known = numbersByName()
  return known.get(name) ?? known.get(`SIG${name}`) ?? Number(/^SIG([3-6]\d)$/.exec(name)?.[1])
}

function signalNumber(signal: SignalSpec): number {
  if (typeof signal !== 'string' && typeof signal !== 'number')
    throw invalidType('signal', 'a name or a number', signal)
  const signum = typeof signal === 'number' ? signal : numberOf(signal)
  if (Number.isInteger(signum) && signum >= 1 && signum <= HIGHEST) return signum
  throw outOfRange('signal', `a name such as 'SIGINT', or a number from 1 to ${HIGHEST}`, signal)
}

/** The name of a signal. The real-time signals have none, and get `SIG` and their number. */
export function signalName(signal: SignalSpec): string {
  const signum = signalNumber(signal)
  for (const [name, number] of numbersByName()) if (number === signum) return name
  return `SIG${signum}`
}

const signal = defineKind('signal', {
  parse(spec: SignalSpec) {
    const signum = signalNumber(spec)
    runtime.signals.check(signalName(signum))
    if (!UNWATCHABLE.includes(signalName(signum))) return signum
    throw outOfRange('signal', 'one that can be caught and handled later', spec)
  },
  open(loop, slot, signum, watcher) {
    checked(addon.signalStart(loop._id, slot, signum), 'ev_signal_start')
    const isLibrarysOwn = priority(watcher) > MAXPRI
    return isLibrarysOwn && !runtime.signals.evenForOwnWatchers
      ? undefined
      : { close: announce(signalName(signum), signum) }
  },
})

/** Makes a watcher that fires when the process gets a signal. It shares the signal with `process.on`. */
export const signalInit = signal.init
/** Changes the signal, and restarts the watcher if it is active. */
export const signalSet = signal.set
/** Starts the watcher, with a new signal if given. */
export const signalStart = signal.start
/** Stops the watcher. If nothing else listens, the signal does again what it did before. */
export const signalStop = signal.stop

/** The number of the watcher's signal, or 0 before it has one. */
export function signalSignum(watcher: WatcherHandle<'signal'>): number {
  checkWatcher(watcher, 'signal')
  return (watcher._args as number | undefined) ?? 0
}

/** Makes the loop's watchers of a signal pending, as if it had arrived. */
export function feedSignalEvent(loop: LoopHandle, spec: SignalSpec): void {
  addon.feedSignalEvent(checkLoop(loop)._id, signalNumber(spec))
}

/** {@link feedSignalEvent} for every loop of this thread. */
export function feedSignal(spec: SignalSpec): void {
  const signum = signalNumber(spec)
  for (const loop of busyLoops) if (loop) addon.feedSignalEvent(loop._id, signum)
}
