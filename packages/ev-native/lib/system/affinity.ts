import { calls } from './addon.js'
import { codedError, invalidNumber } from './errors.js'

interface Calls {
  setAffinity(cpu: number): number
}

const addon = calls<Calls>()

/** Binds the calling thread to one CPU, counted from 0. Threads and processes that it starts later inherit that. */
export function setAffinity(cpu: number): void {
  if (!Number.isInteger(cpu)) throw invalidNumber('cpu', 'an integer', cpu)
  if (cpu < 0 || cpu > 0x7fffffff || addon.setAffinity(cpu) < 0) {
    throw codedError('ERR_EV_NO_SUCH_CPU', `cpu must be the number of a CPU that this process may use; received ${cpu}`)
  }
}
