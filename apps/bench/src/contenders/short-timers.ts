// short-timers VARIANT COUNT: starts COUNT timers of a millisecond, and leaves them to fire.
import { countdown, stopwatch } from './laps.js'
import { numbers } from './measure.js'
import { kind } from './timer-kinds.js'

const [count = 0] = numbers
const { figures, lap } = stopwatch(count)
const onTimer = countdown(count, figures, () => lap('fire'))
for (let index = 0; index < count; index++) kind.start(1, onTimer)
lap('start')
setImmediate(() => kind.expire?.())
