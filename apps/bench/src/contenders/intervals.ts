// intervals VARIANT SUBSCRIPTIONS TICKS SPREAD: concurrent intervals of 10 to 10 + SPREAD milliseconds.
import { interval } from '@node-libev/ev-rx'
import { type Observable, interval as rxInterval, take } from 'rxjs'
import { choose, cpuTime, finish, numbers, random } from './measure.js'

const [subscriptions = 0, ticks = 0, spread = 1] = numbers
const source = choose<(ms: number) => Observable<number>>({ ev: interval, rxjs: rxInterval })
const total = subscriptions * ticks
let seen = 0

function onTick(): void {
  if (++seen === total) finish({ cpu: (cpuTime() - began) / total })
}

const began = cpuTime()
for (let index = 0; index < subscriptions; index++) {
  source(10 + random(spread))
    .pipe(take(ticks))
    .subscribe(onTick)
}
