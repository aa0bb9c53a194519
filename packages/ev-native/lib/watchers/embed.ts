import { RUN_NOWAIT } from '../core/constants.js'
import { defineKind } from '../core/kind.js'
import { backend, embeddableBackends, run } from '../core/loop.js'
import { checkLoop, type LoopHandle } from '../core/loop-handle.js'
import { checkWatcher, type WatcherHandle } from '../core/watcher-handle.js'
import { calls } from '../system/addon.js'
import { codedError } from '../system/errors.js'
import { checked } from '../system/results.js'

interface Calls {
  embedStart(loop: number, slot: number, inner: number): number
}

const addon = calls<Calls>()

type Embed = WatcherHandle<'embed'>

/** Linux nests five epoll sets. Node's takes one, and signal watchers another. */
const MAX_CHAIN = 3

const inners = new WeakMap<LoopHandle, Set<{ inner: LoopHandle }>>()

function chainFrom(loop: LoopHandle | undefined): LoopHandle[] {
  return loop ? [loop, ...chainFrom(loop._embedding?.watcher._loop)] : []
}

function height(loop: LoopHandle): number {
  return 1 + Math.max(0, ...[...(inners.get(loop) ?? [])].map(({ inner }) => height(inner)))
}

function refusal(outer: LoopHandle, inner: LoopHandle, watcher: Embed): string | undefined {
  const chain = chainFrom(outer)
  if (chain.includes(inner)) return 'it would end up inside itself'
  if (inner._embedding && inner._embedding.watcher !== watcher) return 'it is embedded already'
  if (chain.length + height(inner) > MAX_CHAIN) return `loops nest at most ${MAX_CHAIN} deep`
  return undefined
}

function refuse(reason: string | undefined): void {
  if (reason) throw codedError('ERR_EV_NOT_EMBEDDABLE', `inner cannot be embedded: ${reason}`)
}

const embed = defineKind('embed', {
  parse(inner: LoopHandle) {
    if (!(backend(checkLoop(inner, 'inner')) & embeddableBackends())) refuse('its backend is not epoll')
    if (inner._simulated) refuse('its clock is simulated')
    return inner
  },
  open(outer, slot, inner, watcher) {
    refuse(refusal(outer, checkLoop(inner, 'inner'), watcher))
    checked(addon.embedStart(outer._id, slot, inner._id), 'ev_embed_start')
    const embedding = { watcher, inner }
    const siblings = inners.get(outer) ?? new Set()
    inners.set(outer, siblings.add(embedding))
    inner._embedding = embedding
    return {
      before: () => watcher._callback || embedSweep(watcher),
      close() {
        siblings.delete(embedding)
        if (inner._embedding === embedding) inner._embedding = undefined
      },
    }
  },
})

/**
 * Makes a watcher that lets one loop drive another. Without a callback it sweeps the inner loop by itself;
 * a callback is told when to call {@link embedSweep}.
 */
export const embedInit = embed.init
/** Changes the inner loop, and restarts the watcher if it is active. */
export const embedSet = embed.set
/** Starts the watcher, with a new inner loop if given. An attached inner loop leaves Node's until the stop. */
export const embedStart = embed.start
/** Stops the watcher. */
export const embedStop = embed.stop

/** The inner loop. */
export function embedOther(watcher: Embed): LoopHandle | undefined {
  checkWatcher(watcher, 'embed')
  return watcher._args as LoopHandle | undefined
}

/** Runs one iteration of the inner loop without blocking. */
export function embedSweep(watcher: Embed): void {
  const inner = embedOther(watcher)
  if (!inner) throw codedError('ERR_EV_NOT_SET', 'this embed watcher has no inner loop yet')
  run(inner, RUN_NOWAIT)
}
