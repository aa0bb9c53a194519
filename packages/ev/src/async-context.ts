// One watcher may complete the operations of another, so an owner that calls user code keeps that user's async context.
import type { AsyncResource } from 'node:async_hooks'
import { captureContext, rootContext } from '@node-libev/ev-native/internal'

/** Undefined where the program uses none. */
export type AsyncContext = AsyncResource | undefined

export const currentContext: () => AsyncContext = captureContext

/** Calls `method` in `context`, and not in whichever is current. */
export function callIn<This, A, B>(
  context: AsyncContext,
  receiver: This,
  method: (this: This, a: A, b: B) => void,
  a: A,
  b: B,
): void {
  const scope = context ?? (captureContext() && rootContext)
  if (scope) scope.runInAsyncScope(method, receiver, a, b)
  else method.call(receiver, a, b)
}
