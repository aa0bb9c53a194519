// Turns operations of the engine into async iterators.
import type { Descriptor } from '@node-libev/ev'
import { type CodedError, codedError } from '@node-libev/ev/errors'
import { FdWatcher, Fifo, type Operation, type Owner } from '@node-libev/ev/internal'
import { type CallType, checkNotAborted, limit } from './call.js'
import { type Settings, settingsOf, type WaitOptions } from './options.js'

type Resolve<T> = (result: IteratorResult<T, undefined> | Promise<never>) => void

const MOST_WAITING = 2 ** 20
const FINISHED = Object.freeze({ done: true, value: undefined })

/** One read for each value that is asked for, through a watcher that it keeps from the first to the end. */
class Puller<T, O extends Operation> implements Owner {
  readonly #type: CallType<T | null, O>
  readonly #fd: Descriptor
  readonly #options: WaitOptions | undefined
  #settings: Settings | undefined
  #watcher: FdWatcher | undefined
  #over = false
  #reading: Operation | undefined
  /** Calls of `next` that came while one was under way. */
  #waiting: Fifo<Resolve<T>> | undefined

  constructor(type: CallType<T | null, O>, fd: Descriptor, options: WaitOptions | undefined) {
    this.#type = type
    this.#fd = fd
    this.#options = options
  }

  /** The next result, where the type has a way round the queue and that is open. */
  shortcut(): Promise<IteratorResult<T, undefined>> | undefined {
    const watcher = this.#watcher
    if (!this.#type.atOnce || this.#over || !watcher?.active || this.#settings?.signal?.aborted) return undefined
    try {
      const value = this.#type.atOnce(watcher)
      return value === undefined ? undefined : Promise.resolve({ done: false, value: value as T })
    } catch (error) {
      this.finish()
      return Promise.reject(error)
    }
  }

  step(resolve: Resolve<T>): void {
    if (this.#over) return void resolve(FINISHED)
    if (this.#reading) {
      this.#waiting ??= new Fifo()
      if (this.#waiting.size < MOST_WAITING) return void this.#waiting.push(resolve)
      return void resolve(Promise.reject(codedError('ERR_EV_LIMIT', `at most ${MOST_WAITING} calls of next can wait`)))
    }
    try {
      this.#settings ??= settingsOf(this.#options)
      const settings = this.#settings
      checkNotAborted(settings)
      this.#watcher ??= FdWatcher.shared(this.#fd, settings.loop, settings.ref)
      const operation = this.#type.make(this)
      operation.data = resolve
      this.#reading = operation
      this.#watcher.submit(operation)
      limit(operation, settings, this.#type.name)
    } catch (error) {
      resolve(Promise.reject(error))
      this.finish()
    }
  }

  settled(operation: Operation, error: CodedError | undefined): void {
    const resolve = operation.data as Resolve<T>
    this.#reading = undefined
    if (error || operation.ended) {
      resolve(error && !this.#over ? Promise.reject(error) : FINISHED)
      return void this.finish()
    }
    resolve({ done: false, value: this.#type.resultOf(operation as O) as T })
    const next = this.#waiting?.shift()
    if (next) this.step(next)
  }

  finish(): void {
    if (this.#over) return
    this.#over = true
    if (this.#reading) this.#watcher?.cancel(this.#reading, codedError('ECANCELED', 'the iterator has returned'))
    this.#watcher?.unshare()
    while (this.#waiting?.size) this.#waiting.shift()?.(FINISHED)
  }
}

/** Unlike a generator, the iterator can be told to return while a step is under way. */
export function pull<T, O extends Operation>(
  type: CallType<T | null, O>,
  fd: Descriptor,
  options: WaitOptions | undefined,
): AsyncIterableIterator<T> {
  const puller = new Puller<T, O>(type, fd, options)
  const step = puller.step.bind(puller)
  return {
    next: () => puller.shortcut() ?? new Promise(step),
    return: async () => {
      puller.finish()
      return FINISHED
    },
    [Symbol.asyncIterator]: itself,
  }
}

function itself<T>(this: T): T {
  return this
}
