// A queue of operations, as a ring that is known by its first.
import type { Operation } from './operation.js'

/** Returns the queue's first operation. */
export function append(first: Operation | undefined, operation: Operation): Operation {
  const last = first?.prev ?? operation
  operation.next = first ?? operation
  operation.prev = last
  last.next = operation
  if (first) first.prev = operation
  return first ?? operation
}

/** Returns the first operation of what is left. */
export function remove(first: Operation | undefined, operation: Operation): Operation | undefined {
  const next = operation.next as Operation
  const prev = operation.prev as Operation
  prev.next = next
  next.prev = prev
  operation.next = operation.prev = undefined
  return next === operation ? undefined : first === operation ? next : first
}

/** The operation behind this one, if there is one. */
export function behind(first: Operation | undefined, operation: Operation): Operation | undefined {
  return operation.next === first ? undefined : operation.next
}
