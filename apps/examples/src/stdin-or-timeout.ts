// The program with which libev's manual opens: wait until standard input is readable, for at most 5.5 seconds.
import { Io, READ, Timer } from '@node-libev/ev'

function finish(outcome: string): void {
  console.log(outcome)
  input.stop()
  timeout.stop()
}

const input = new Io().set(() => finish('stdin ready')).start(0, READ)
const timeout = new Timer().set(() => finish('timeout')).start(5.5)
