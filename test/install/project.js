// A user's project: an empty folder outside the checkout, and the commands that they would run in it.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { text } from 'node:stream/consumers'
import { afterAll, expect } from 'vitest'
import { findLibev } from '../../packages/ev-native/scripts/libev.js'
import { packages } from '../../scripts/packages.js'
import { root } from '../../scripts/pnpm.js'

const scratch = mkdtempSync(join(tmpdir(), 'node-libev-install-'))
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

export const folder = () => mkdtempSync(join(scratch, 'folder-'))

/** The path of one of the repository's development tools. */
export const tool = (name) => join(root, 'node_modules/.bin', name)

// What `npm run` and vitest add to the environment would lead back to the checkout.
const INHERITED = /^(npm_(?!config_)|npm_config_local_prefix$|INIT_CWD$|NODE_PATH$|NODE_ENV$|VITEST|TEST$|EV_BUILDING$)/
export const shell = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((path) => !path.endsWith('node_modules/.bin'))
    .join(delimiter),
}

/** Resolves with `{ code, stdout, stderr }`. */
export async function run(cwd, [file, ...args], env) {
  // Only a package manager needs these, and they make Node several times as slow to start.
  const offline = file === 'node' || file === tool('tsc') ? { NODE_EXTRA_CA_CERTS: '' } : {}
  const child = spawn(file, args, { cwd, env: { ...shell, ...offline, ...env }, stdio: ['ignore', 'pipe', 'pipe'] })
  const [[code], stdout, stderr] = await Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)])
  return { code, stdout, stderr }
}

/** Resolves with what the command printed, once it has succeeded. */
export async function outputOf(cwd, command, env) {
  const { code, stdout, stderr } = await run(cwd, command, env)
  expect(code, `${command.join(' ')}\n${stdout}${stderr}`).toBe(0)
  return stdout
}

/** The environment of a machine that has Node, npm and a shell, but no compiler and no libev. */
export function bareMachine() {
  const bin = folder()
  for (const name of ['node', 'npm', 'sh']) {
    symlinkSync(
      execFileSync('sh', ['-c', `command -v ${name}`], { env: shell, encoding: 'utf8' }).trim(),
      join(bin, name),
    )
  }
  return { PATH: bin, LIBEV_PREFIX: folder(), CXX: undefined, PYTHON: undefined }
}

/** The environment of a user who has built libev themselves. The addon is not optimised, which halves the wait. */
export function ownLibev() {
  const { include, archive } = findLibev()
  const prefix = folder()
  cpSync(join(include, 'ev.h'), join(prefix, 'include/ev.h'))
  cpSync(archive, join(prefix, 'lib/libev.a'))
  return { LIBEV_PREFIX: prefix, CXXFLAGS: '-O0 -fno-lto' }
}

export function newProject() {
  const project = folder()
  writeFileSync(join(project, 'package.json'), '{ "private": true }')
  return project
}

export const npmInstall = (...args) => ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...args]

export const tarballOf = (layer) => join(root, 'tarballs', `node-libev-${layer}-${packages[0].manifest.version}.tgz`)

/** A copy of a folder of consumers/, with all the tarballs and the named tools installed. */
export async function consumer(name, ...tools) {
  const project = newProject()
  cpSync(join(import.meta.dirname, 'consumers', name), project, { recursive: true })
  await outputOf(project, npmInstall(...packages.map(({ layer }) => tarballOf(layer)), ...tools))
  return project
}

/** A new git repository whose one commit is the working tree, changes included. */
export async function snapshot() {
  const copy = folder()
  const files = await outputOf(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'])
  for (const file of files.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file))
  }
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false']
  await outputOf(copy, [...git, 'init', '--initial-branch=main'])
  await outputOf(copy, [...git, 'add', '.'])
  await outputOf(copy, [...git, 'commit', '--message=Snapshot'])
  return copy
}

/** The example of a README, and the output that the README promises. */
export function exampleOf(packageFolder) {
  const readme = readFileSync(join(packageFolder, 'README.md'), 'utf8')
  return { source: readme.match(/```js\n(.+?)```/s)[1], output: readme.match(/```text\n(.+?)```/s)[1] }
}

const IMPORT = /^import (\{.*?\}) from ('.*?')$/gm

/** Runs a module as it is, and again as CommonJS with `require` for each `import`. */
export async function expectToRun(project, { source, output }, env) {
  const requires = [...source.matchAll(IMPORT)].map(([, names, from]) => `const ${names} = require(${from})\n`)
  writeFileSync(join(project, 'example.mjs'), source)
  writeFileSync(
    join(project, 'example.cjs'),
    `${requires.join('')}async function main() {${source.replaceAll(IMPORT, '')}}\nmain()`,
  )
  for (const file of ['example.mjs', 'example.cjs']) {
    expect(await run(project, ['node', file], env), file).toEqual({ code: 0, stdout: output, stderr: '' })
  }
}

/** Compiles the files, given as `{ name: source }`, with the declarations of the packages checked too. */
export async function expectToCompile(project, sources) {
  const home = mkdtempSync(join(project, 'types-'))
  for (const [name, source] of Object.entries(sources)) writeFileSync(join(home, name), source)
  const compilerOptions = { strict: true, skipLibCheck: false, noEmit: true, module: 'nodenext', target: 'es2022' }
  writeFileSync(join(home, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  expect(await run(home, [tool('tsc')])).toEqual({ code: 0, stdout: '', stderr: '' })
}

/** The entry points of a package, as a user names them. */
export function specifiersOf({ name, exports }) {
  return Object.keys(exports)
    .filter((subpath) => !['./package.json', './bundle', './internal', './common'].includes(subpath))
    .map((subpath) => name + subpath.slice(1))
}

/** Each entry point must stand alone: the types that it needs may not come by way of another. */
export async function expectEntryPoints(project, specifiers, env) {
  for (const specifier of specifiers) {
    const same = `import('${specifier}').then((all) => console.log((all.default ?? all) === require('${specifier}'), Object.keys(all).length > 0))`
    expect(await outputOf(project, ['node', '-e', same], env), specifier).toBe('true true\n')
    await expectToCompile(project, {
      'imported.mts': `export * from '${specifier}'`,
      'required.cts': `import all = require('${specifier}')\nexport = all`,
    })
  }
}
