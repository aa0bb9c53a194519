// follow-log [FILE]: prints a file and whatever is added to it, through truncation and rotation. Ctrl-C ends it.
import { closeSync, fstatSync, openSync, statSync } from 'node:fs'
import { changed, copy, signalled } from '@node-libev/ev-promise'

const path = process.argv[2] ?? 'app.log'
const interrupted = signalled('SIGINT').then(() => false)
const cancel = new AbortController()
let fd: number | undefined
let offset = 0

async function printRest(): Promise<void> {
  if (fd !== undefined) offset += await copy(fd, 1)
}

function isReplaced(): boolean {
  const now = statSync(path, { throwIfNoEntry: false })
  return now !== undefined && (fd === undefined || now.ino !== fstatSync(fd).ino || now.size < offset)
}

function reopen(): void {
  if (fd !== undefined) closeSync(fd)
  fd = openSync(path, 'r')
  offset = 0
}

console.error(`following ${path}`)
for (let running = true; running; ) {
  // Begin to watch before reading, so that nothing slips in between.
  const change = changed(path, { signal: cancel.signal, followLinks: true }).then(
    () => true,
    () => false,
  )
  if (isReplaced()) {
    // The old file may have grown before it was rotated.
    await printRest()
    reopen()
  }
  await printRest()
  running = await Promise.race([interrupted, change])
}
cancel.abort()
