// Runs a job at each local midnight, whatever daylight-saving time or the system's clock do. Ctrl-C ends it.
import { Periodic, Signal } from '@node-libev/ev'

function nextMidnight(now: number): number {
  const today = new Date(now * 1000)
  return new Date(today.getFullYear(), today.getMonth(), today.getDate() + 1).getTime() / 1000
}

function announce(periodic: Periodic): void {
  console.log(`next run: ${new Date(periodic.at * 1000)}`)
}

const job = new Periodic().start(0, 0, nextMidnight).set((periodic) => {
  console.log('midnight: running the job')
  announce(periodic)
})
// If the machine sleeps through midnight, or its clock is set across it, the job still runs, and only once.
job.catchUp = true
new Signal()
  .set(() => job.stop())
  .start('SIGINT')
  .unref()
announce(job)
