// Each `ts` and `js` block of the manual is a whole program: it compiles strictly, runs, and ends by itself.
import { spawnSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { folder, root, start } from '#support'

const packages = readdirSync(join(root, 'packages'))
const pages = [
  'README.md',
  ...packages.map((name) => `packages/${name}/README.md`),
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md') && existsSync(join(root, page)))

function snippetsOf(page) {
  const text = readFileSync(join(root, page), 'utf8')
  return [...text.matchAll(/^ *```(ts|js)\b[^\n]*\n(.*?)^ *```/gms)].map(({ 1: language, 2: code, index }) => {
    const line = text.slice(0, index).split('\n').length
    // The padding makes the line numbers in errors those of the page.
    const source = '\n'.repeat(line) + code
    return { place: `${page}:${line}`, name: `${page.replaceAll('/', '-')}-${line}`, language, source }
  })
}

const snippets = pages.flatMap(snippetsOf)
const TOO_NEW = 'using nothing = null\nconsole.log(nothing)\n'
let project
let compilation

function install(name, path) {
  const link = join(project, 'node_modules', name)
  mkdirSync(dirname(link), { recursive: true })
  symlinkSync(join(root, path), link)
}

beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), 'node-libev-snippets-'))
  for (const name of packages) install(`@node-libev/${name}`, `packages/${name}`)
  install('node-libev', '.')
  install('rxjs', 'apps/examples/node_modules/rxjs')
  install('@types/node', 'node_modules/@types/node')

  mkdirSync(join(project, 'src'))
  for (const { name, language, source } of snippets) writeFileSync(join(project, 'src', `${name}.${language}`), source)
  writeFileSync(join(project, 'src/too-new.ts'), TOO_NEW)
  // At this target the compiler only takes the types away, and leaves the syntax for Node to judge.
  const compilerOptions = { target: 'esnext', rootDir: 'src', allowJs: true, checkJs: true, declaration: false }
  const tsconfig = { extends: join(root, 'tsconfig.base.json'), compilerOptions, include: ['src'] }
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(tsconfig))
  writeFileSync(join(project, 'package.json'), JSON.stringify({ type: 'module' }))
  compilation = spawnSync(join(root, 'node_modules/.bin/tsc'), { cwd: project, encoding: 'utf8' })
})

afterAll(() => rmSync(project, { recursive: true, force: true }))

it("finds the manual's snippets", () => {
  expect(snippets.length).toBeGreaterThanOrEqual(8)
})

it('compiles them without an error', () => {
  expect(compilation.stdout + compilation.stderr).toBe('')
  expect(compilation.status).toBe(0)
})

it('leaves `using` as it is written, so that Node 20 refuses it', () => {
  expect(readFileSync(join(project, 'dist/too-new.js'), 'utf8')).toMatch(/^using nothing/m)
})

it.each(snippets.map((snippet) => [snippet.place, snippet]))('runs %s to its end', async (_, { name, language }) => {
  const program = join(project, language === 'js' ? 'src' : 'dist', `${name}.js`)
  const { child, ended } = start([process.execPath, program], { cwd: folder() })
  child.stdin.end()
  const { code, signal, stderr } = await ended
  expect({ code, signal }, stderr).toEqual({ code: 0, signal: null })
})
