// Two installed copies of the library in one thread.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { folder, printed, root } from '#support'

/** Installs `ev` and `ev-native` again, and returns the folder that holds them. */
function secondCopy() {
  const scope = join(folder(), 'node_modules/@node-libev')
  mkdirSync(scope, { recursive: true })
  for (const name of ['ev', 'ev-native']) {
    for (const part of ['dist', 'package.json']) {
      cpSync(join(root, 'packages', name, part), join(scope, name, part), { recursive: true })
    }
  }
  cpSync(join(root, 'packages/ev-native/prebuilds'), join(scope, 'ev-native/prebuilds'), { recursive: true })
  symlinkSync(join(root, 'packages/ev-native/node_modules'), join(scope, 'ev-native/node_modules'))
  return scope
}

it("says that there are two when it is given the other's loop or watcher", async () => {
  const output = await printed(async (scope) => {
    const other = await import(`${scope}/ev/dist/index.js`)
    const raw = await import(`${scope}/ev-native/dist/index.js`)
    const loop = other.Loop.default()
    const misuses = [
      () => new Timer(loop),
      () => new Timer().set(loop),
      () => Loop.default().embed(loop),
      () => Loop.from(loop.handle),
      () => promise.sleep(1, { loop }),
      () => promise.once(new other.Timer()),
      () => promise.events(new other.Timer()).next(),
      () => raw.watcherStop(new Timer()),
      () => raw.timerStart(Loop.default().handle, raw.timerInit(undefined, 1)),
    ]
    for (const misuse of misuses) {
      await assert.rejects(async () => misuse(), { code: 'ERR_INVALID_ARG_TYPE', message: /two copies/ })
    }
    assert.throws(() => new Timer({}), /must be a Loop/)
    console.log(misuses.length)
  }, secondCopy())
  expect(output).toBe('9')
})

it("fails the other's watchers of a descriptor that it closes", async () => {
  const output = await printed(async (scope) => {
    const other = await import(`${scope}/ev/dist/index.js`)
    const otherFd = await import(`${scope}/ev/dist/fd.js`)
    for (const [waiter, closer] of [
      [ev, otherFd],
      [other, fd],
    ]) {
      const [from] = fd.pipe()
      setTimeout(closer.close, 10, from)
      console.log((await new Promise((resolve) => waiter.Loop.default().once(from, READ, -1, resolve))) < 0)
    }
  }, secondCopy())
  expect(output).toBe('true\ntrue')
})

it("does not take the other's async handle for one of its own", async () => {
  const output = await printed(async (scope) => {
    const other = await import(`${scope}/ev/dist/index.js`)
    const own = new ev.Async().start()
    ev.Async.send(new other.Async().handle)
    console.log(own.asyncPending, own.stop().active)
  }, secondCopy())
  expect(output).toBe('false false')
})
