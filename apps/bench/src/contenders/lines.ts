// lines VARIANT COUNT BYTES: takes that many lines of that size, LF included, from the pipe on its standard input.
import { createInterface } from 'node:readline'
import * as promises from '@node-libev/ev-promise'
import { available, choose, cpuTime, finish, numbers } from './measure.js'

const [count = 0, bytes = 0] = numbers
const source = choose<() => AsyncIterable<string>>({
  ev: () => available(promises.lines)(0),
  readline: () => createInterface({ input: process.stdin, crlfDelay: Number.POSITIVE_INFINITY }),
})()

let received = 0
const began = cpuTime()
for await (const line of source) {
  if (line.length !== bytes - 1) throw new Error(`line ${received} is ${line}`)
  received++
}
if (received !== count) throw new Error(`received ${received} lines`)
finish({ cpu: (cpuTime() - began) / count })
