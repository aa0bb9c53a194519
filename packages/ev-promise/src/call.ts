// Turns operations of the engine into promises.
import { type Descriptor, READ } from '@node-libev/ev'
import { abortError, type CodedError } from '@node-libev/ev/errors'
import { FdWatcher, type Operation, type Owner, When } from '@node-libev/ev/internal'
import { type Settings, settingsOf, timedOut, type WaitOptions } from './options.js'

/** One type of transfer. */
export interface CallType<T, O extends Operation, Input = void> {
  /** What a timeout's message calls it. By default `read` or `write`. */
  readonly name?: string
  /** Checks the input. */
  make(owner: Owner, input: Input): O
  /** The result of an operation that did not fail. What this throws rejects. */
  resultOf(operation: O): T
  /** For an iterator's later steps: the result, if that can be had without an operation. */
  atOnce?(watcher: FdWatcher): T | undefined
  /** What a failure must tell, so that no byte goes unaccounted for. There is no operation if `make` threw. */
  progressOf?(operation: O | undefined): object
}

export function checkNotAborted({ signal }: Settings): void {
  if (signal?.aborted) throw abortError(signal)
}

/** Holds an operation that has been submitted to the signal and the timeout, unless it is complete already. */
export function limit(operation: Operation, { signal, timeout }: Settings, name?: string): void {
  if ((signal === undefined && timeout === undefined) || !operation.queued) return
  const after = timeout === undefined ? undefined : timeout / 1000
  const expired = ({ direction, watcher }: Operation) =>
    timedOut(timeout as number, name ?? (direction === READ ? 'read' : 'write'), `fd ${watcher.descriptor}`)
  operation.watcher.limit(operation, { signal, after, expired })
}

class Call<T, O extends Operation> implements Owner {
  constructor(
    readonly type: CallType<T, O, never>,
    readonly resolve: (value: T) => void,
    readonly reject: (error: unknown) => void,
  ) {}

  settled(operation: Operation, error: CodedError | undefined): void {
    operation.watcher.unshare()
    if (error) return void this.fail(error, operation as O)
    try {
      this.resolve(this.type.resultOf(operation as O))
    } catch (thrown) {
      this.fail(thrown as Error, operation as O)
    }
  }

  fail(error: Error, operation: O | undefined): void {
    this.reject(this.type.progressOf ? Object.assign(error, this.type.progressOf(operation)) : error)
  }
}

/** Makes a single transfer. Never throws. */
export function call<T, O extends Operation, Input>(
  type: CallType<T, O, Input>,
  fd: Descriptor,
  input: Input,
  options: WaitOptions | undefined,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const owner = new Call(type, resolve, reject)
    let operation: O | undefined
    try {
      const settings = settingsOf(options)
      checkNotAborted(settings)
      operation = type.make(owner, input)
      const watcher = FdWatcher.shared(fd, settings.loop, settings.ref)
      // An abort that follows the call at once finds nothing done.
      watcher.submit(operation, settings.signal ? When.NextTurn : When.Now)
      limit(operation, settings, type.name)
    } catch (error) {
      owner.fail(error as Error, operation)
    }
  })
}
