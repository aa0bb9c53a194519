// Loads the addon of client.c. This file also runs in the tests' child processes and workers.
export const CLOSING = -1
export const ONCE = -2

/**
 * A new instance that has acquired `loop`. `c('timer_set', 0, 1.5, 0)` is `ev_timer_set` on watcher 0. Each callback
 * goes to `c.on(watcher, revents)`, or else is noted in `c.events`; `c.next()` waits for one.
 */
export function acquire(addon, loop) {
  const module = { exports: {} }
  process.dlopen(module, addon)
  const c = (...args) => module.exports.call(...args)
  c.events = []
  c.on = (...event) => c.events.push(event)
  c.acquire = (external) => module.exports.acquire(external, (...event) => c.on(...event))
  c.next = () =>
    new Promise((resolve) => {
      const before = c.on
      c.on = (...event) => {
        c.on = before
        resolve(event)
      }
    })
  c.start = (type, watcher, ...args) => {
    if (args.length > 0) c(`${type}_set`, watcher, ...args)
    c(`${type}_start`, watcher)
  }
  if (loop) c.acquire(loop.external())
  return c
}
