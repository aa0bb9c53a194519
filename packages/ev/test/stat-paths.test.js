// Stat against all that can happen on the way to its path.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { RUN_NOWAIT, Stat } from '@node-libev/ev'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { child, commandOf, folder, newLoop, outputOf, owned, printed, runs, start, withCode } from '#support'
import { printedWith } from '../../../test/support/preloaded.js'

// Not imported: vitest would rewrite the name in the programs too.
const fs = process.getBuiltinModule('node:fs')

/** Polling is put out of reach, so that only inotify can pass these tests. */
function watch(loop, path, followLinks = false) {
  return Object.assign(new Stat(loop), { followLinks }).set(vi.fn()).start(path, 3600)
}

/** The kernel queues an event within the call that causes it, so there is nothing to wait for. */
function settle(loop) {
  for (let turn = 0; turn < 3; turn++) loop.run(RUN_NOWAIT)
}

/** Makes files, folders (`name/`) and links (`name -> target`) in a new folder, and returns paths in that. */
function tree(...entries) {
  const top = folder()
  const at = (name) => `${top}/${name}`
  for (const entry of entries) {
    const [name, target] = entry.split(' -> ')
    fs.mkdirSync(join(at(name), '..'), { recursive: true })
    if (target) fs.symlinkSync(target.startsWith('/') ? at(target) : target, at(name))
    else if (name.endsWith('/')) fs.mkdirSync(at(name))
    else fs.writeFileSync(at(name), name)
  }
  return at
}

describe('Stat', () => {
  it.each([
    ['open', (path) => owned(fs.openSync(path))],
    ["as a process's working folder", (cwd) => child('sleep', ['60'], { cwd })],
  ])('sees folders removed and made again while they are held %s', (_, hold) => {
    const at = tree('a/b/')
    const loop = newLoop({ attach: false })
    const [file, itself] = [watch(loop, at('a/b/file')), watch(loop, at('a/b'))]
    for (const name of ['a', 'a/b']) hold(at(name))
    fs.rmSync(at('a'), { recursive: true })
    settle(loop)
    expect(itself.attr).toBeNull()
    fs.mkdirSync(at('a/b'), { recursive: true })
    fs.writeFileSync(at('a/b/file'), 'new')
    settle(loop)
    expect([file.attr?.size, itself.attr?.isDirectory()]).toEqual([3, true])
  })

  it('sees a link replaced, and a folder moved, in the middle of a chain of links', () => {
    const at = tree(
      'first -> links/second',
      'links/second -> ../x/one',
      'links/next -> /x/other',
      'x/one/f',
      'x/other/f',
    )
    const loop = newLoop({ attach: false })
    const stat = watch(loop, at('first/f'))
    fs.renameSync(at('links/next'), at('links/second'))
    settle(loop)
    expect(stat.attr.size).toBe('x/other/f'.length)
    fs.renameSync(at('x'), at('y'))
    settle(loop)
    expect(stat.attr).toBeNull()
  })

  it('sees a write through another hard link', () => {
    const at = tree('a/file', 'b/')
    fs.linkSync(at('a/file'), at('b/twin'))
    const stat = watch(newLoop({ attach: false }), at('a/file'))
    fs.writeFileSync(at('b/twin'), '')
    settle(stat.loop)
    expect(stat.attr.size).toBe(0)
  })

  it('sees a folder above locked and unlocked, and a file that it may not read', async () => {
    const top = folder()
    fs.chmodSync(top, 0o777)
    const output = await printed((top) => {
      // Root may pass any folder.
      if (process.getuid() === 0) process.setuid(65534)
      const path = `${top}/a/b/file`
      fs.mkdirSync(`${top}/a/b`, { recursive: true })
      fs.writeFileSync(path, '', { mode: 0o200 })
      const loop = new Loop({ attach: false })
      loop.stat(path, 3600, ({ attr }) => console.log(attr?.size))
      const lock = (mode) => () => fs.chmodSync(`${top}/a`, mode)
      for (const change of [lock(0), lock(0o100), () => fs.appendFileSync(path, 'x'), lock(0o700)]) {
        change()
        for (let turn = 0; turn < 3; turn++) loop.run(ev.RUN_NOWAIT)
      }
    }, top)
    expect(output).toBe('undefined\n0\n1')
  })

  // Only in a namespace of its own may a test mount anything.
  const unshare = ['unshare', '--map-root-user', '--mount']
  const canMount = spawnSync(unshare[0], [...unshare.slice(1), 'mount', '-t', 'tmpfs', 'none', '/tmp']).status === 0
  it.skipIf(!canMount)('sees a folder above mounted over, a change in there, and the unmount', async () => {
    const command = commandOf(async (top) => {
      const { execFileSync } = await import('node:child_process')
      const stat = Loop.default().stat(`${top}/file`, 3600, () => {})
      for (const change of [
        () => execFileSync('mount', ['-t', 'tmpfs', 'none', top]),
        () => fs.writeFileSync(`${top}/file`, 'x'),
        () => execFileSync('umount', [top]),
      ]) {
        change()
        await promise.once(stat)
        console.log(stat.attr?.size)
      }
      stat.stop()
    }, tree('a/file')('a'))
    expect(await outputOf(start([...unshare, ...command]).ended)).toBe('undefined\n1\n6')
  })

  it('sees a change whose event was lost to a full queue', () => {
    const at = tree('noisy/a', 'noisy/b', 'quiet/file')
    const loop = newLoop({ attach: false })
    const [, , quiet] = ['noisy/a', 'noisy/b', 'quiet/file'].map((name) => watch(loop, at(name)))
    const room = Number(fs.readFileSync('/proc/sys/fs/inotify/max_queued_events', 'utf8'))
    const files = ['noisy/a', 'noisy/b'].map((name) => owned(fs.openSync(at(name), 'w')))
    for (let count = 0; count <= room; count++) fs.writeSync(files[count % 2], 'x')
    fs.rmSync(at('quiet/file'))
    for (let read = 0; read < room / 100; read++) settle(loop)
    expect(quiet.attr).toBeNull()
  })

  it('leaves no watch behind in the kernel', () => {
    const watches = () =>
      fs
        .readdirSync('/proc/self/fdinfo')
        .filter((name) => fs.existsSync(`/proc/self/fdinfo/${name}`))
        .flatMap((name) => fs.readFileSync(`/proc/self/fdinfo/${name}`, 'utf8').match(/^inotify /gm) ?? []).length
    const at = tree('a/b/file', 'link -> a/b')
    const stats = ['link/file', 'a/none', 'a'].map((name) => watch(newLoop({ attach: false }), at(name)))
    fs.renameSync(at('a/b'), at('a/c'))
    for (const stat of stats) settle(stat.loop)
    expect(watches()).toBeGreaterThan(0)
    for (const stat of stats) stat.stop()
    expect(watches()).toBe(0)
  })

  it.each([
    ['failing-inotify', 'inotify_init1', ['24', '23', '12', '38']],
    ['failing-inotify', 'inotify_add_watch', ['28', '12']],
    ['failing-calls', 'FAIL', ['epoll_ctl 28']],
  ])('polls under %s while %s is %j, and takes inotify up again afterwards', async (library, variable, values) => {
    const output = await printedWith(
      library,
      (path, variable, values) => {
        for (const value of values) {
          const loop = new Loop({ attach: false })
          process.env[variable] = value
          const stat = loop.stat(path, 0.1, () => loop.break())
          loop.run(ev.RUN_NOWAIT)
          fs.writeFileSync(path, 'polled')
          loop.run()
          delete process.env[variable]
          loop.timer(0.15, 0, () => loop.break())
          loop.run()
          // With its clock stopped, the loop cannot poll.
          loop.suspend()
          fs.rmSync(path)
          loop.run()
          console.log(stat.prev.size, stat.attr)
        }
      },
      join(folder(), 'file'),
      variable,
      values,
    )
    expect(output.split('\n')).toEqual(values.map(() => '6 null'))
  })
})

describe('followLinks', () => {
  it('gives one change when the link to a folder is swapped, as Kubernetes does', () => {
    const at = tree('app.conf -> data/app.conf', 'data -> v1', 'v1/app.conf', 'version2/app.conf')
    const loop = newLoop({ attach: false })
    const [following, plain] = [watch(loop, at('app.conf'), true), watch(loop, at('app.conf'))]
    for (const step of [
      () => fs.symlinkSync('version2', at('next')),
      () => fs.renameSync(at('next'), at('data')),
      () => fs.rmSync(at('v1'), { recursive: true }),
    ]) {
      step()
      settle(loop)
    }
    expect([following, plain].map(({ callback }) => callback.mock.calls.length)).toEqual([1, 0])
    expect([following.prev.size, following.attr.size]).toEqual(['v1/app.conf'.length, 'version2/app.conf'.length])
  })

  it('is off unless set, restarts an active watcher, and lasts through a new path', () => {
    const at = tree('file', 'link -> file', 'dangling -> none', 'circle -> circle')
    const stat = new Stat(newLoop()).start(at('link'))
    expect([stat.followLinks, stat.attr.isSymbolicLink()]).toEqual([false, true])
    stat.followLinks = true
    expect([stat.attr.isFile(), stat.update().attr.isFile()]).toEqual([true, true])
    expect([stat.start(at('dangling')).attr, stat.start(at('circle')).attr]).toEqual([null, null])
    expect(() => Object.assign(stat, { followLinks: 'yes' })).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
    expect([stat.active, stat.followLinks]).toEqual([true, true])
  })
})

describe('Stat and polling', () => {
  const FIELDS = ['dev', 'ino', 'mode', 'nlink', 'uid', 'gid', 'size', 'mtimeMs', 'ctimeMs']
  const shown = (stats) => (stats ? FIELDS.map((field) => stats[field]).join() : 'missing')

  function attempt(action) {
    try {
      return action()
    } catch (error) {
      if (!error.code) throw error
    }
  }

  const pathOf = (...names) =>
    fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 }).map((all) => all.join('/'))
  const plain = pathOf('a', 'b')
  // Links point down or sideways only, so that no operation can leave the test's folder.
  const operations = {
    mkdir: (path) => fs.mkdirSync(path, { recursive: true }),
    write: (path) => fs.appendFileSync(path, 'x'),
    remove: (path) => fs.rmSync(path, { recursive: true }),
    rename: fs.renameSync,
    swap(path, other, { at }) {
      for (const [from, to] of [
        [path, at('spare')],
        [other, path],
        [at('spare'), other],
      ]) {
        attempt(() => fs.renameSync(from, to))
      }
    },
    link: fs.linkSync,
    symlink: (path, other) => fs.symlinkSync(other, path),
    relativeSymlink: (path, _, { relative }) => fs.symlinkSync(relative, path),
    chmod: (path) => fs.chmodSync(path, fs.statSync(path).mode ^ 0o010),
    touch: (path) => fs.lutimesSync(path, 1, 2),
    hold: (path, _, { held }) => held.push(fs.openSync(path)),
  }
  const operation = fc.tuple(fc.constantFrom('mkdir', 'remove', ...Object.keys(operations)), plain, plain)
  const batches = fc.array(fc.array(operation, { minLength: 1, maxLength: 3 }), { minLength: 10, maxLength: 30 })
  const watched = fc.tuple(
    fc.oneof(
      plain,
      plain.map((path) => `${path}/`),
      plain.map((path) => `${path}/../a`),
    ),
    fc.boolean(),
  )

  it('agree after each step of any sequence of file operations', () => {
    const loop = newLoop({ attach: false })
    let changes = 0
    const property = fc.property(fc.array(watched, { minLength: 1, maxLength: 4 }), batches, (paths, steps) => {
      // One level down, so that `..` does not reach a folder that others write to.
      const inner = tree('top/a/b/')
      const at = (name) => inner(`top/${name}`)
      const held = []
      const stats = paths.map(([path, followLinks]) => watch(loop, at(path), followLinks))
      const poll = ({ path, followLinks }) => shown(attempt(() => (followLinks ? fs.statSync : fs.lstatSync)(path)))
      try {
        for (const step of steps) {
          const before = stats.map(poll)
          for (const stat of stats) stat.callback.mockClear()
          for (const [name, path, relative] of step) {
            attempt(() => operations[name](at(path), at(relative), { at, relative, held }))
          }
          settle(loop)
          const after = stats.map(poll)
          const expected = after.map((now, index) => [now, now === before[index] ? 0 : 1])
          expect(stats.map(({ attr, callback }) => [shown(attr), callback.mock.calls.length])).toEqual(expected)
          changes += expected.filter(([, count]) => count).length
        }
      } finally {
        for (const stat of stats) stat.stop()
        for (const fd of held) fs.closeSync(fd)
      }
    })
    fc.assert(property, runs(150))
    expect(changes).toBeGreaterThan(200)
  })
})
