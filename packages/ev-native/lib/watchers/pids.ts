// The kernel hands a process id out again. This tells, from /proc, whether one still means what it did.
import { readFileSync } from 'node:fs'

/** Where the kernel's round of the ids stood at some moment. NaN where /proc does not say. */
export interface Mark {
  lastPid: number
  forks: number
}

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return ''
  }
}

const lastPid = () => Number(/(\d+)\n$/.exec(read('/proc/loadavg'))?.[1])
const forks = () => Number(/^processes (\d+)/m.exec(read('/proc/stat'))?.[1])

let counted: { at: number; forks: number } | undefined

export function mark(): Mark {
  // Every exit of a child pays for this. Counting forks is the dear part, and an older count errs on the safe side.
  const at = Math.floor(process.uptime())
  if (counted?.at !== at) counted = { at, forks: forks() }
  return { lastPid: lastPid(), forks: counted.forks }
}

/** Whether the kernel can have come to `pid` again. It goes round the ids in order. */
export function mayBeReused(pid: number, since: Mark): boolean {
  const round = Number.parseInt(read('/proc/sys/kernel/pid_max'), 10)
  const stepsTo = (id: number) => (id - since.lastPid + round) % round
  // Ids in use are skipped, so a whole round takes fewer forks than there are ids.
  return stepsTo(lastPid()) >= (stepsTo(pid) || round) || forks() - since.forks > round / 2
}

/** When the process began, which no successor with its id shares, and whether it is a zombie. Undefined if hidden. */
export function identify(pid: number): { began: string; zombie: boolean } | undefined {
  const line = read(`/proc/${pid}/stat`)
  // The fields from the third on. The second is a name, which may hold anything.
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ')
  const [state, threads, began] = [fields[0], fields[17], fields[19]]
  return began === undefined ? undefined : { began, zombie: state === 'Z' && Number(threads) <= 1 }
}
