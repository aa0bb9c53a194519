// sleeps VARIANT TASKS SLEEPS SPREAD: concurrent tasks, each awaiting sleeps of 1 to SPREAD milliseconds.
import { setTimeout } from 'node:timers/promises'
import { sleep } from '@node-libev/ev-promise'
import { choose, cpuTime, finish, numbers, random } from './measure.js'

const [tasks = 0, sleeps = 0, spread = 1] = numbers
let sleepers: (() => void)[] = []

function wakeAll(): void {
  const due = sleepers
  sleepers = []
  for (const wake of due) wake()
}

function enlist(wake: () => void): void {
  if (sleepers.push(wake) === 1) setImmediate(wakeAll)
}

/** What no sleep can do without: a promise that a later turn resolves. It reads no clock and keeps no order. */
const floor = () => new Promise<void>(enlist)

const wait = choose<(ms: number) => Promise<void>>({ ev: sleep, node: setTimeout, floor })

async function task(): Promise<void> {
  for (let round = 0; round < sleeps; round++) await wait(1 + random(spread))
}

const began = cpuTime()
await Promise.all(Array.from({ length: tasks }, task))
finish({ cpu: (cpuTime() - began) / (tasks * sleeps) })
