// Real things for a test to use, released after it.
import { execFileSync, spawn } from 'node:child_process'
import { closeSync, fstatSync, mkdtempSync, readdirSync, readlinkSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import * as fd from '../../packages/ev/dist/fd.js'
import { Loop } from '../../packages/ev/dist/index.js'

const releases = []

export function defer(release) {
  releases.push(release)
}

export async function releaseAll() {
  while (releases.length > 0) await releases.pop()()
}

function inode(number) {
  try {
    return fstatSync(number).ino
  } catch {
    return undefined
  }
}

/** Closes the descriptor afterwards, unless the test has. */
export function owned(number) {
  const before = inode(number)
  defer(() => inode(number) === before && closeSync(number))
  return number
}

export const pipe = () => fd.pipe().map(owned)
export const socketpair = () => fd.socketpair().map(owned)
export const pty = (options) => fd.pty(options).map(owned)

/** The reading end of a pipe that has a byte in it. */
export function readyFd() {
  const [from, to] = pipe()
  fd.write(to, Buffer.from('x'))
  return from
}

export function newLoop(options) {
  const loop = new Loop(options)
  defer(() => loop.destroy())
  return loop
}

export function folder() {
  const path = mkdtempSync(join(tmpdir(), 'node-libev-'))
  defer(() => rmSync(path, { recursive: true, force: true }))
  return path
}

export function fifoPath() {
  const path = join(folder(), 'fifo')
  // Without pipes, which Bun would close in the middle of the test.
  execFileSync('mkfifo', [path], { stdio: 'ignore' })
  return path
}

export function child(command, args = [], options = {}) {
  const process = spawn(command, args, { stdio: 'ignore', ...options })
  defer(() => process.kill('SIGKILL'))
  return process
}

export const openDescriptors = () => readdirSync('/proc/self/fd').length

/** The `number` and `target` of each open descriptor whose target in /proc matches. */
export function descriptorsMatching(pattern) {
  return readdirSync('/proc/self/fd').flatMap((name) => {
    try {
      const target = readlinkSync(`/proc/self/fd/${name}`)
      return pattern.test(target) ? [{ number: Number(name), target }] : []
    } catch {
      // Closed since the listing, as the listing's own descriptor is.
      return []
    }
  })
}
