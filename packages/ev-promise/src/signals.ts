import { ERROR, Signal, type SignalSpec } from '@node-libev/ev'
import { checkKeys, failureOf, outOfRange } from '@node-libev/ev/errors'
import { type END, iterate } from './iterate.js'
import { WAIT_OPTIONS } from './options.js'
import { Wait, type WaitOptions } from './wait.js'

/**
 * Yields the name of each of these signals that the process gets. Their default action is off from this call until the
 * loop over them ends, so a signal that comes while the body runs is yielded next and cannot end the process. If one
 * signal comes several times meanwhile, it is yielded once.
 *
 * @example
 * for await (const name of signals(['SIGHUP', 'SIGTERM'])) {
 *   if (name === 'SIGTERM') break
 *   await reload()
 * }
 */
export function signals(
  nameOrNames: SignalSpec | readonly SignalSpec[],
  options: WaitOptions = {},
): AsyncIterableIterator<NodeJS.Signals> {
  const watchers: Signal[] = []
  /** In the order of their arrival. */
  const arrived = new Set<NodeJS.Signals>()
  let step: Wait<NodeJS.Signals | typeof END> | undefined
  let failure: Error | undefined

  function onSignal(watcher: Signal, revents: number): void {
    if (revents & ERROR) return void listening.reject(failureOf(watcher))
    const name = watcher.signalName as NodeJS.Signals
    if (step && !step.ended) step.resolve(name)
    else arrived.add(name)
  }

  function listen(wait: Wait<void>): void {
    checkKeys('options', options, WAIT_OPTIONS)
    const specs: readonly SignalSpec[] = Array.isArray(nameOrNames) ? nameOrNames : [nameOrNames]
    if (specs.length === 0) throw outOfRange('nameOrNames', 'at least one signal', nameOrNames)
    wait.onEnd = () => {
      for (const watcher of watchers) watcher.stop()
    }
    for (const spec of specs) {
      const watcher = new Signal(wait.loop).set(onSignal).unref().start(spec)
      watcher.errorOnDestroy = true
      if (watchers.some(({ signum }) => signum === watcher.signum)) watcher.stop()
      else watchers.push(watcher)
    }
  }

  function begin(wait: Wait<NodeJS.Signals | typeof END>): void {
    if (failure) throw failure
    step = wait
    // The reason comes in a moment.
    if (listening.ended) return
    const [name] = arrived
    if (name && arrived.delete(name)) return void wait.resolve(name)
    wait.subject = watchers.map(({ signalName }) => signalName).join(', ')
    // Only while it is asked does it keep the process alive.
    if (wait.ref) for (const watcher of watchers) watcher.ref()
    wait.onEnd = () => {
      for (const watcher of watchers) watcher.unref()
    }
  }

  const listening = new Wait({ signal: options?.signal, loop: options?.loop }, listen)
  listening.promise.catch((error) => {
    failure = error
    step?.reject(error)
  })
  return iterate<NodeJS.Signals>(
    () => new Wait(options, begin).named('signals'),
    () => listening.resolve(),
  )
}
