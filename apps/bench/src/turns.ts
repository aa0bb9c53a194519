// A shared machine has fast and slow spells of about a second, and a Node program can take twice the CPU time in a slow
// one. So where they can, the contenders of a run are all alive at once, and take short turns.

const TURN_MS = 50

/** The first is running, and the others are stopped. */
const waiting: number[] = []

function signal(pid: number | undefined, name: NodeJS.Signals): void {
  try {
    if (pid !== undefined) process.kill(pid, name)
  } catch {
    // It has ended, and is about to leave.
  }
}

function passTurn(): void {
  if (waiting.length < 2) return
  signal(waiting[0], 'SIGSTOP')
  waiting.push(waiting.shift() as number)
  signal(waiting[0], 'SIGCONT')
}

setInterval(passTurn, TURN_MS).unref()

/** Lets the process run only in its turn, until `work` has settled. */
export async function inTurns<T>(pid: number, work: Promise<T>): Promise<T> {
  if (waiting.push(pid) > 1) signal(pid, 'SIGSTOP')
  try {
    return await work
  } finally {
    waiting.splice(waiting.indexOf(pid), 1)
    signal(waiting[0], 'SIGCONT')
  }
}
