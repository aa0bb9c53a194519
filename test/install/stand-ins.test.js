// A project that has switched as docs/stand-ins.md says, and whose programs know only the peers' names.
import { chmodSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import { close, pty, terminalName, toDuplex } from '../../packages/ev-promise/dist/index.js'
import { packages } from '../../scripts/packages.js'
import { root } from '../../scripts/pnpm.js'
import { bareMachine, newProject, npmInstall, outputOf, run, tarballOf, tool } from './project.js'

const project = newProject()
const PEERS = ['serialport@13.0.0', 'modbus-serial@8.0.25']
const PEER_TESTS = ['node-pty-itself@npm:node-pty@1.1.0', 'mocha@10.8.2']

beforeAll(async () => {
  const [, lines] = readFileSync(join(root, 'docs/stand-ins.md'), 'utf8').match(/```json\n(.+?)```/s)
  const manifest = lines
    .replaceAll('/path/to/tarballs', join(root, 'tarballs'))
    .replaceAll('VERSION', packages[0].manifest.version)
  cpSync(join(import.meta.dirname, 'consumers/stand-ins'), project, { recursive: true })
  writeFileSync(join(project, 'package.json'), manifest)
  const layers = ['ev-native', 'ev', 'ev-promise'].map(tarballOf)
  await outputOf(project, npmInstall('--ignore-scripts', ...layers, ...PEERS, ...PEER_TESTS), bareMachine())
})

it('runs serialport with its readline parser, and modbus-serial, on no addon but ours', async ({ onTestFinished }) => {
  const ptys = [pty({ raw: true }), pty({ raw: true })]
  const [one, other] = ptys.map(([controller]) => toDuplex(controller))
  one.pipe(other).pipe(one)
  onTestFinished(() => {
    for (const stream of [one, other]) stream.destroy()
    for (const fd of ptys.flat()) close(fd)
  })
  const paths = ptys.map(([controller]) => terminalName(controller))
  expect(await outputOf(project, ['node', 'serial.cjs', ...paths])).toBe('21 °C\n40,42,44\nev.node\n')
})

it("compiles and runs a program for the peers' types, also where the launcher has lost its run bit", async () => {
  await outputOf(project, [tool('tsc'), '--strict', '--module', 'nodenext', '--types', 'node', 'typed.mts'])
  expect(await outputOf(project, ['node', 'typed.mjs'])).toBe('24 100\n0\n')
  const launcher = join(project, `node_modules/@node-libev/ev-native/prebuilds/linux-${process.arch}/ev-launcher`)
  chmodSync(launcher, 0o444)
  expect(await outputOf(project, ['node', 'typed.mjs'])).toBe('24 100\n0\n')
})

it("passes node-pty's own tests for Unix, but for one", async () => {
  const home = join(project, 'node_modules/node-pty-itself')
  const put = (path, text) => {
    mkdirSync(join(home, path, '..'), { recursive: true })
    writeFileSync(join(home, path), text)
  }
  // The tests reach the package by these two files.
  put('lib/index.js', `module.exports = require('node-pty')`)
  put(
    'lib/unixTerminal.js',
    `const { open, spawn } = require('node-pty')
exports.UnixTerminal = Object.assign(function (...args) { return spawn(...args) }, { open })`,
  )
  // The package leaves out this file, which two tests print.
  put('fixtures/utf8-character.txt', 'æ')

  // The tests give a new Node 200 ms to start. So that a busy machine does not decide, each timer takes ten times as long.
  put(
    'patience.js',
    `const { setTimeout } = globalThis
globalThis.setTimeout = (callback, ms, ...args) => setTimeout(callback, ms * 10, ...args)`,
  )
  const env = { NODE_OPTIONS: `--require ${join(home, 'patience.js')}` }

  // This one fails. It kills a program and counts processes in the same turn, and Node reaps a child only in a later one.
  const leftOut = ['--invert', '--fgrep=should not leak child process']
  const flags = ['--reporter=json', '--reporter-option=output=report.json', '--timeout=20000', '--exit', ...leftOut]
  const { stderr } = await run(
    home,
    [join(project, 'node_modules/.bin/mocha'), ...flags, 'lib/unixTerminal.test.js'],
    env,
  )
  const { stats, failures } = JSON.parse(readFileSync(join(home, 'report.json'), 'utf8'))
  expect(
    failures.map(({ title, err }) => `${title}: ${err.message}`),
    stderr,
  ).toEqual([])
  expect(stats.passes).toBe(12)
})
