// terminal VARIANT JOB COUNT: one of three jobs through node-pty's API.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type * as Pty from '@node-libev/ev-pty'
import { fetched } from '../paths.js'
import { choose, cpuTime, finish, rest, variant } from './measure.js'

const { spawn }: typeof Pty = createRequire(import.meta.url)(
  choose({ ev: '@node-libev/ev-pty', peer: fetched('node-pty') }),
)
const [job = '', count = 0] = [rest[0], Number(rest[1])]

/** Types a key, and waits for the program to send it back. */
async function keystroke(): Promise<number> {
  const terminal = spawn('sh', ['-c', 'stty raw -echo; printf x; exec cat'], {})
  const next = (keys: number) =>
    new Promise<void>((resolve) => {
      const listener = terminal.onData((text) => {
        if (text !== 'x') throw new Error(`received ${JSON.stringify(text)}`)
        if (--keys > 0) return terminal.write('x')
        listener.dispose()
        resolve()
      })
    })
  await next(count / 2)
  const began = cpuTime()
  terminal.write('x')
  await next(count)
  return (cpuTime() - began) / count
}

/** Resolves with the number of characters that came before the exit. */
function outputOf(file: string, ...args: string[]): Promise<number> {
  let received = 0
  const terminal = spawn(file, args, {})
  terminal.onData((text) => {
    received += text.length
  })
  return new Promise((resolve) => terminal.onExit(() => resolve(received)))
}

/** The peer may lose the end, so its time is for what it has delivered. Ours must deliver all. */
async function output(): Promise<number> {
  const MEBIBYTE = 2 ** 20
  const produce = (mebibytes: number) => outputOf('head', '-c', `${mebibytes * MEBIBYTE}`, '/dev/zero')
  await produce(count / 4)
  const began = cpuTime()
  const received = await produce(count)
  const spent = cpuTime() - began
  const lost = count * MEBIBYTE - received
  if (lost !== 0 && variant === 'ev') throw new Error(`${lost} bytes were lost`)
  return spent / (received / MEBIBYTE)
}

/** Here the children's time counts, since our launcher runs in them. */
async function start(): Promise<number> {
  for (let round = 0; round < count / 4; round++) await outputOf('true')
  const began = cpuTime() + childrenTime()
  for (let round = 0; round < count; round++) await outputOf('true')
  return (cpuTime() + childrenTime() - began) / count
}

/** Microseconds, in steps of 10 ms. */
function childrenTime(): number {
  const fields = readFileSync('/proc/self/stat', 'latin1').split(') ')[1]?.split(' ') ?? []
  return (Number(fields[13]) + Number(fields[14])) * 10_000
}

const measure = { keystroke, output, start }[job]
if (!measure) throw new Error(`there is no job ${job}`)
finish({ cpu: await measure() })
