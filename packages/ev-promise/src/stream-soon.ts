import { type AsyncContext, callIn } from '@node-libev/ev/internal'

/** Fake timers replace nextTick and queueMicrotask, but not this. */
const resolved = Promise.resolve()

/** Calls `method` from a microtask, in `context`. What a listener throws is an uncaught exception, as in any stream. */
export function soon<This, A, B>(
  context: AsyncContext,
  receiver: This,
  method: (this: This, a: A, b: B) => void,
  a: A,
  b: B,
): void {
  resolved.then(() => {
    try {
      callIn(context, receiver, method, a, b)
    } catch (error) {
      process.nextTick(() => {
        throw error
      })
    }
  })
}
