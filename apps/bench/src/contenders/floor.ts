// The JavaScript side of baselines/floor.c.
import { createRequire } from 'node:module'
import { compiled } from '../paths.js'

/** Inside Node's loop, as the default loop is; or in a wait of its own, which keeps Node's loop from running at all. */
export type Hosting = 'attached' | 'blocking'

interface Addon {
  memory: ArrayBuffer
  watch(): void
  block(): void
  attach(callback: () => void): void
  receive(): void
  transmit(): void
}

const [FD, OFFSET, LENGTH, RESULT, READY] = [0, 1, 2, 3, 4]

export function loadFloor() {
  const { memory, watch, block, attach, receive, transmit }: Addon = createRequire(import.meta.url)(
    compiled('floor.node'),
  )
  const shared = new Int32Array(memory)
  return {
    watch(fd: number): void {
      shared[FD] = fd
      watch()
    },
    receive(fd: number, length: number): number {
      shared[FD] = fd
      shared[LENGTH] = length
      receive()
      return shared[RESULT] as number
    },
    transmit(fd: number, offset: number, length: number): number {
      shared[FD] = fd
      shared[OFFSET] = offset
      shared[LENGTH] = length
      transmit()
      return shared[RESULT] as number
    },
    run(hosting: Hosting, onReadable: (fd: number) => void): void {
      const dispatch = () => {
        const count = shared[RESULT] as number
        for (let index = 0; index < count; index++) onReadable(shared[READY + index] as number)
      }
      if (hosting === 'attached') attach(dispatch)
      while (hosting === 'blocking') {
        block()
        dispatch()
      }
    },
  }
}
