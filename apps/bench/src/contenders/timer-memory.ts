// timer-memory VARIANT COUNT: the growth of the resident set for each active timer.
import { finish, numbers, random, settledMemory } from './measure.js'
import { kind } from './timer-kinds.js'

const [count = 0] = numbers
const callback = () => {}
const before = await settledMemory()
for (let index = 0; index < count; index++) kind.start(600_000 + random(1000), callback)
finish({ bytes: ((await settledMemory()) - before) / count })
