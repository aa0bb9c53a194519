// A program written against the release keeps compiling and running: all of release/api.txt is still there.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { defer, folder, root, start } from '#support'
import { parse } from './release/pin.js'
import { programOf } from './release/types.js'
import { lostValues } from './release/values.js'

const pinned = readFileSync(join(import.meta.dirname, 'release/api.txt'), 'utf8')
const layers = readdirSync(join(root, 'packages'))

/** A project that has the packages installed, so that they are reached by name, through their `exports`. */
function consumer() {
  const project = folder()
  const install = (name, path) => {
    const link = join(project, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(join(root, path), link)
  }
  for (const layer of layers) install(`@node-libev/${layer}`, `packages/${layer}`)
  install('rxjs', 'packages/ev-rx/node_modules/rxjs')
  install('@types/node', 'node_modules/@types/node')
  return project
}

/** Returns the consumer's own `import`. */
function importer() {
  const loader = join(consumer(), 'load.cjs')
  writeFileSync(loader, 'module.exports = (specifier) => import(specifier)')
  return createRequire(loader)(loader)
}

async function lostAtRunTime(text) {
  const load = importer()
  const entries = parse(text)
  const modules = {}
  for (const { specifier } of entries) modules[specifier] = await load(specifier)

  const { Idle, Loop } = modules['@node-libev/ev']
  const { defaultLoop, idleInit } = modules['@node-libev/ev-native']
  const clock = new modules['@node-libev/ev/testing'].TestClock()
  const proactor = new modules['@node-libev/ev/proactor'].Proactor()
  const [near, far] = modules['@node-libev/ev/fd'].socketpair()
  defer(() => clock[Symbol.dispose]())
  defer(() => proactor.close())
  proactor.adopt(far)
  return lostValues(entries, modules, {
    Connection: proactor.adopt(near),
    Loop: Loop.default(),
    LoopHandle: defaultLoop(),
    TestClock: clock,
    Watcher: new Idle(),
    WatcherHandle: idleInit(undefined),
  })
}

/** Resolves with the compiler's complaint about each pinned line that does not hold. */
async function lostInTypes(text) {
  const project = consumer()
  const lines = programOf(parse(text))
  const compilerOptions = { noEmit: true, declaration: false, noUnusedLocals: false, noUnusedParameters: false }
  const tsconfig = { extends: join(root, 'tsconfig.base.json'), compilerOptions, files: ['uses.mts'] }
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(tsconfig))
  writeFileSync(join(project, 'uses.mts'), lines.map(({ code }) => code).join('\n'))
  // The compiler is a native program, which a preloaded sanitizer is not meant for.
  const { LD_PRELOAD: _, ...env } = process.env
  const { code, stdout, stderr } = await start([join(root, 'node_modules/.bin/tsc')], { cwd: project, env }).ended
  const errors = [...stdout.matchAll(/^uses\.mts\((\d+),\d+\): (.*)/gm)]
  if (code !== 0 && errors.length === 0) throw new Error(stdout + stderr)
  return Object.fromEntries(errors.map(([, line, message]) => [lines[line - 1].pinned, message]))
}

describe('the released API', () => {
  it('is all there at run time', async () => {
    expect(await lostAtRunTime(pinned)).toEqual([])
  })

  it('has every name of the second release', async () => {
    const [, ...entries] = readFileSync(join(import.meta.dirname, 'release/names.txt'), 'utf8').split('\n\n')
    const load = importer()
    expect(entries).toHaveLength(11)
    for (const [specifier, ...names] of entries.map((entry) => entry.trim().split(/\s+/))) {
      expect(Object.keys(await load(specifier)), specifier).toEqual(expect.arrayContaining(names))
    }
  })

  it('has lost nothing of its types', async () => {
    expect(await lostInTypes(pinned)).toEqual({})
  })

  it('is all exported by the root package, which a git URL installs', () => {
    const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
    for (const { specifier } of parse(pinned)) {
      const [, layer, subpath] = specifier.match(/^@node-libev\/([^/]+)(.*)/)
      const targets = JSON.stringify(exports[`./${layer}${subpath}`] ?? null)
      expect(targets, specifier).toMatch(new RegExp(`/${layer}/[^"]*${subpath || '/index'}\\.d\\.[cm]?ts"`))
      expect(targets, specifier).toMatch(new RegExp(`/${layer}/[^"]*${subpath || '/index'}\\.[cm]?js"`))
    }
  })

  it.each(['.', ...layers.map((layer) => `packages/${layer}`)])('includes the manifest of %s', (path) => {
    const { exports } = JSON.parse(readFileSync(join(root, path, 'package.json'), 'utf8'))
    expect(exports['./package.json']).toBe('./package.json')
  })
})

// A pin that asks for more than there is looks to the check just as a package does that offers less than it did.
describe('the check of the release', () => {
  const changed = (changes) => changes.reduce((text, [from, to]) => text.replace(from, to), pinned)
  const unnoticed = (changes, lost) => changes.filter(([, to]) => !lost.some((line) => line.includes(to)))

  const IN_BOTH = [
    ['function setAffinity(', 'function goneExport('],
    ['const MAXPRI = 2', 'const MAXPRI = 3'],
    ['method nowUpdate(', 'method goneMethod('],
    ['static method default(', 'static method goneStatic('],
    ['method [Symbol.asyncIterator](', 'method [Symbol.iterator]('],
    ['get remaining: number', 'set remaining: number'],
    ['readonly loop: Loop', 'readonly goneField: Loop'],
  ]
  const IN_TYPES = [
    ['output Outcome', 'output GoneType'],
    ['input SleepOptions = WaitOptions & {', 'input SleepOptions = WaitOptions & { goneOption?: 1;'],
    ['method waitIO(options?: {', 'method waitIO(options?: { goneOption?: 1;'],
    ['output InetAddress = {', 'output InetAddress = { goneField?: 1;'],
    ['method fork(): void', 'method fork(goneOverload: symbol): void'],
    ['method again(repeat?: number)', 'method again(repeat?: number | symbol)'],
    ['method verify()', 'method verify(goneParameter?: symbol)'],
    ['method feedEvent(revents: number)', 'method feedEvent(revents?: number)'],
    ['set priority: number', 'set priority: number | symbol'],
    ['new(options?: LoopOptions)', 'new(options?: LoopOptions | symbol)'],
    ['get rstatus: number | null', 'get rstatus: number'],
    ['function signalName(signal: SignalSpec): string', "function signalName(signal: SignalSpec): 'SIGINT'"],
    ['exact Backend =', 'exact Backend = symbol |'],
  ]

  it('notices what has gone at run time', async () => {
    expect(unnoticed(IN_BOTH, await lostAtRunTime(changed(IN_BOTH)))).toEqual([])
  })

  it('notices what has gone or narrowed in the types', async () => {
    const changes = [...IN_BOTH, ...IN_TYPES]
    expect(unnoticed(changes, Object.keys(await lostInTypes(changed(changes))))).toEqual([])
  })
})
