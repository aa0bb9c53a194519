// One round of the engine's layers: an exchange through each, and a wait that is cut short in each way.
import { buffer } from 'node:stream/consumers'
import { chunks, close, copy, pipe, read, socketpair, toDuplex, write } from '@node-libev/ev-promise'
import { fromFd, writeTo } from '@node-libev/ev-rx'

const MESSAGE = Buffer.alloc(1024, 'soak')
/** It outlives the rounds, so a listener that is left on it shows as a leak. */
const { signal } = new AbortController()

async function mustFail(wait: Promise<unknown>, code: string): Promise<void> {
  const error = (await wait.catch((error) => error)) as NodeJS.ErrnoException | undefined
  if (error?.code !== code) throw new Error(`expected ${code}; received ${error}`)
}

export async function transfers(): Promise<void> {
  const [near, far] = socketpair()
  await mustFail(read(near, { timeout: 0, signal }), 'ETIMEDOUT')
  const echo = fromFd(far)
    .pipe(writeTo(far))
    .subscribe({ complete: () => close(far) })
  await write(near, MESSAGE, { signal })
  // The iterator is abandoned, and goes with the close.
  await chunks(near, { signal }).next()
  const answer = await buffer(toDuplex(near, { signal, timeout: 10_000 }).end(MESSAGE))
  if (!answer.equals(MESSAGE) || !echo.closed) throw new Error('the echo differs')
  const [from, to] = pipe()
  await write(to, MESSAGE)
  await mustFail(copy(from, to, { signal: AbortSignal.timeout(1) }), 'ABORT_ERR')
  for (const end of [from, to]) close(end)
  const cutShort = read(near, { signal })
  close(near)
  await mustFail(cutShort, 'EBADF')
}
