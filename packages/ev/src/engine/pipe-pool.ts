// The pipes through which bytes are spliced. By default all of a user's pipes may hold only 64 MiB, so a copy has one
// only while its bytes are in it.
import { largePipe } from '@node-libev/ev-native/internal'
import { close } from '../fd.js'

export type Pipe = readonly [readFd: number, writeFd: number]

export const PIPE_BYTES = 1 << 20
const MOST_LENT = 16
const MOST_SPARE = 2

const spare: Pipe[] = []
let lent = 0
let users = 0

/** An empty pipe, unless too many are out or the process can have no more. */
export function borrowPipe(): Pipe | undefined {
  const pipe = spare.pop() ?? (lent < MOST_LENT ? largePipe(PIPE_BYTES) : undefined)
  if (pipe) lent++
  return pipe
}

/** It must be empty. */
export function returnPipe(pipe: Pipe): void {
  lent--
  if (spare.length < MOST_SPARE) spare.push(pipe)
  else for (const fd of pipe) close(fd)
}

/** Counts a user in (1) or out (-1). The last to leave closes the spare pipes. */
export function countPipeUsers(change: 1 | -1): void {
  users += change
  if (users === 0) for (const fd of spare.splice(0).flat()) close(fd)
}
