// One listener for each signal, however many waits share it: Node warns from the eleventh.
import { addAbortListener } from 'node:events'

export interface Abortable {
  abort(signal: AbortSignal): void
}

const bySignal = new WeakMap<AbortSignal, { waits: Set<Abortable>; listener(): void }>()

export function listen(signal: AbortSignal, wait: Abortable): void {
  let entry = bySignal.get(signal)
  if (!entry) {
    const waits = new Set<Abortable>()
    // The last first: a wait that ends must not hand its turn to one that is about to be aborted too.
    const listener = () => {
      for (const aborted of [...waits].reverse()) aborted.abort(signal)
    }
    addAbortListener(signal, listener)
    entry = { waits, listener }
    bySignal.set(signal, entry)
  }
  entry.waits.add(wait)
}

export function unlisten(signal: AbortSignal, wait: Abortable): void {
  const entry = bySignal.get(signal)
  if (!entry?.waits.delete(wait) || entry.waits.size > 0) return
  // Not through what addAbortListener returns: in a vm context, `Symbol.dispose` may be missing or another symbol.
  signal.removeEventListener('abort', entry.listener)
  bySignal.delete(signal)
}
