// scale VARIANT COUNT: the time and memory that each of COUNT items takes from its making to its callback.
import { CUSTOM, Idle, Loop, RUN_NOWAIT, Timer } from '@node-libev/ev'
import { socketpair, write } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { choose, cpuTime, finish, numbers, random, settledMemory } from './measure.js'

const [count = 0] = numbers
const loop = new Loop({ attach: false })
let done = 0
const onDone = () => done++

const { add, complete } = choose<() => { add(): void; complete(): void }>({
  // All are due at once, which is the worst case: every one of them goes through libev's heap together.
  timers: () => ({
    add: () => new Timer(loop).set(onDone).start(-random(1e6) / 1000),
    complete: () => loop.run(RUN_NOWAIT),
  }),
  events: () => ({
    add: () => new Idle(loop).set(onDone).feedEvent(CUSTOM),
    complete: () => loop.run(RUN_NOWAIT),
  }),
  operations() {
    const proactor = new Proactor<null>({ loop })
    const [near, far] = socketpair()
    const conn = proactor.adopt(near)
    const [byte, supply] = [Buffer.alloc(1), Buffer.alloc(1024)]
    return {
      add: () => proactor.read(null, conn, byte),
      complete() {
        write(far, supply)
        done += proactor.waitIOSync().length
      },
    }
  },
})()

const memoryBefore = await settledMemory()
let cpu = -cpuTime()
for (let index = 0; index < count; index++) add()
cpu += cpuTime()
const bytes = (await settledMemory()) - memoryBefore
cpu -= cpuTime()
while (done < count) complete()
finish({ cpu: (cpu + cpuTime()) / count, bytes: bytes / count })
