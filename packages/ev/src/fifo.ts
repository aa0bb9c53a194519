/** A value's place in a {@link Fifo}. */
export interface Place<T> {
  readonly value: T
  next: Place<T> | undefined
  prev: Place<T> | undefined
}

/** A queue of waiters. Unlike an array's, its `shift` and `remove` take the same time however long it is. */
export class Fifo<T> {
  size = 0
  #first: Place<T> | undefined
  #last: Place<T> | undefined

  push(value: T): Place<T> {
    const place = { value, next: undefined, prev: this.#last }
    if (this.#last) this.#last.next = place
    else this.#first = place
    this.size++
    this.#last = place
    return place
  }

  shift(): T | undefined {
    const first = this.#first
    if (first) this.remove(first)
    return first?.value
  }

  /** `place` must still be in the queue. */
  remove({ next, prev }: Place<T>): void {
    if (prev) prev.next = next
    else this.#first = next
    if (next) next.prev = prev
    else this.#last = prev
    this.size--
  }
}
