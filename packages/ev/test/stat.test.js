import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, Stats, symlinkSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Stat } from '@node-libev/ev'
import { describe, expect, it, vi } from 'vitest'
import { folder, newLoop, turns, withCode } from '#support'

// Polling is put out of reach, so that only inotify can pass these tests.
const watch = (path, loop) => new Stat(loop).start(path, 3600)

function after(stat, change, done = () => true) {
  return new Promise((resolve) => {
    stat.set(() => done(stat) && resolve({ attr: stat.attr, prev: stat.prev }))
    change()
  })
}

function existingFile() {
  const path = join(folder(), 'file')
  writeFileSync(path, 'one')
  return path
}

describe('Stat', () => {
  it('sees a file made, changed and removed, and keeps the attributes from before', async () => {
    const path = join(folder(), 'file')
    const stat = watch(path, newLoop())
    expect([stat.attr, stat.prev]).toEqual([null, null])
    expect(await after(stat, () => writeFileSync(path, 'one'))).toMatchObject({ attr: { size: 3 }, prev: null })
    expect(stat.attr).toBeInstanceOf(Stats)
    expect((await after(stat, () => chmodSync(path, 0o400))).attr.mode & 0o777).toBe(0o400)
    expect(await after(stat, () => rmSync(path))).toMatchObject({ attr: null, prev: { size: 3 } })
  })

  it('sees each of many rewrites of the same size within one second', async () => {
    const path = existingFile()
    const stat = watch(path, newLoop())
    for (let round = 0; round < 20; round++) {
      const { attr, prev } = await after(stat, () => writeFileSync(path, String(round).padStart(3), { flag: 'r+' }))
      expect([attr.size, prev.size]).toEqual([3, 3])
    }
  })

  it('follows the name through saves by rename', async () => {
    const path = existingFile()
    const stat = watch(path, newLoop())
    for (const text of ['four', 'three']) {
      writeFileSync(`${path}.new`, text)
      expect((await after(stat, () => renameSync(`${path}.new`, path))).attr.size).toBe(text.length)
    }
  })

  it('waits for missing folders, and sees one of them moved away', async () => {
    const top = folder()
    const stat = watch(join(top, 'a/b/file'), newLoop())
    for (const path of ['a', 'a/b']) await turns(stat.loop, 2, mkdirSync(join(top, path)))
    expect((await after(stat, () => writeFileSync(join(top, 'a/b/file'), 'x'))).attr.size).toBe(1)
    expect((await after(stat, () => renameSync(join(top, 'a'), join(top, 'z')))).attr).toBeNull()
  })

  it('sees a link on the way replaced', async () => {
    const top = folder()
    symlinkSync(join(existingFile(), '..'), join(top, 'current'))
    symlinkSync(folder(), join(top, 'next'))
    const stat = watch(join(top, 'current/file'), newLoop())
    expect((await after(stat, () => renameSync(join(top, 'next'), join(top, 'current')))).attr).toBeNull()
  })

  it.each([
    ['a URL', (path) => pathToFileURL(path)],
    ['a relative path', (path) => relative('.', path)],
    ['bytes that are not UTF-8', (path) => Buffer.concat([Buffer.from(path), Buffer.from([0xff])])],
  ])('takes %s', async (_, convert) => {
    const path = convert(join(folder(), 'fïle name'))
    const stat = watch(path, newLoop())
    expect((await after(stat, () => writeFileSync(path, 'x'))).attr.size).toBe(1)
    expect(stat.path).toBe(path)
  })

  it('goes on when another watcher of the path stops, and restarts on a new path', async () => {
    const [first, second] = [existingFile(), existingFile()]
    const stat = watch(first, newLoop())
    watch(first, stat.loop).stop()
    await after(stat, () => writeFileSync(first, 'changed'))
    stat.path = second
    expect((await after(stat, () => rmSync(second))).prev.size).toBe(3)
  })

  it('does not fire for a read, nor for a change that update() has taken in', async () => {
    const path = existingFile()
    const stat = watch(path, newLoop()).set(vi.fn())
    writeFileSync(path, 'my own')
    expect(stat.update().attr.size).toBe(6)
    readFileSync(path)
    await turns(stat.loop)
    expect(stat.callback).not.toHaveBeenCalled()
  })

  it.each([true, false])('works in a blocking run (polling: %s)', (noInotify) => {
    const path = existingFile()
    const loop = newLoop({ attach: false, noInotify })
    const stat = loop.stat(path, noInotify ? 0.1 : 3600, (own) => own.stop())
    rmSync(path)
    loop.run()
    expect([stat.attr, stat.prev.size]).toEqual([null, 3])
  })

  it.each([
    [[5], 'ERR_INVALID_ARG_TYPE'],
    [[new URL('data:,')], 'ERR_INVALID_ARG_TYPE'],
    [[''], 'ERR_OUT_OF_RANGE'],
    [['a\0b'], 'ERR_OUT_OF_RANGE'],
    [['a', -1], 'ERR_OUT_OF_RANGE'],
  ])('refuses %o', (args, code) => {
    expect(() => new Stat().start(...args)).toThrow(withCode(code))
  })
})
