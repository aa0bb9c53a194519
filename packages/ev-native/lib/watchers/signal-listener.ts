// Node goes by the listeners on `process`. With none, `process.kill` takes a signal to itself for fatal, and `vm`
// does not say when it has replaced the handler of SIGINT. So a signal that has watchers has one listener too,
// which does nothing: the watchers get the signal without it.
import type { EventEmitter } from 'node:events'
import { runtime } from '../hosts/choice.js'
import { calls } from '../system/addon.js'

const addon = calls<{ signalRepair(signum: number): void }>()

const { signals } = runtime
const emitter: EventEmitter = process

interface Watched {
  readonly name: string
  readonly signum: number
  watchers: number
}

const watched = new Map<string | symbol, Watched>()

function standIn(): void {}

function setListening(event: string, listener: (name: string | symbol) => void, wanted: boolean): void {
  if (emitter.listeners(event).includes(listener) === wanted) return
  // Ahead of Node's own hook, which replaces the handler that we have to see.
  if (wanted) emitter.prependListener(event, listener)
  else emitter.off(event, listener)
}

/** `vm` takes the listeners off while it has SIGINT, and then puts them back. */
function onListenerChange(name: string | symbol): void {
  const entry = watched.get(name)
  if (!entry) return
  addon.signalRepair(entry.signum)
  settleSoon(entry)
}

function settle(entry: Watched): void {
  const { name, signum, watchers } = entry
  addon.signalRepair(signum)
  if (watchers === 0) watched.delete(name)
  for (const event of ['newListener', 'removeListener']) setListening(event, onListenerChange, watched.size > 0)
  if (signals.needsListener(name, signum)) {
    if (watchers === 0) signals.release(name, signum)
    setListening(name, standIn, watchers > 0)
  }
  addon.signalRepair(signum)
}

/** For when the code that is running has returned: `vm`, and after it the REPL, set the handler as they leave. */
function settleSoon(entry: Watched): void {
  // A promise, because fake timers replace `nextTick` and `queueMicrotask`.
  void Promise.resolve().then(() => watched.get(entry.name) === entry && settle(entry))
}

/** Lets Node know that a watcher of the signal has started. Returns what to call once that has stopped. */
export function announce(name: string, signum: number): () => void {
  const entry = watched.get(name) ?? { name, signum, watchers: 0 }
  watched.set(name, entry)
  // Adding the listener sets off the hook, and so a second look later.
  if (++entry.watchers === 1) settle(entry)
  return () => {
    if (--entry.watchers > 0) return
    // If `vm` has the listener, it can be removed only when it is back.
    if (!signals.needsListener(name, signum) || emitter.listeners(name).includes(standIn)) settle(entry)
    else settleSoon(entry)
  }
}
