import { cpSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { consumer, newProject, npmInstall, outputOf, run, tarballOf } from './project.js'

const WORKS = { code: 0, stdout: 'bundled true true true\n', stderr: '' }
let project
let server

beforeAll(async () => {
  project = await consumer('bundlers', 'esbuild@0.28.2', 'webpack@5.114.1', 'webpack-cli@7.3.3')
  server = newProject()
  await outputOf(server, npmInstall(tarballOf('ev-native')))
})

const esbuild = (format) => (out, external) => [
  ...['node_modules/.bin/esbuild', 'imported.mjs', '--bundle', '--platform=node', '--log-level=warning'],
  ...[`--format=${format}`, `--outfile=${out}`, ...(external ? ['--external:@node-libev/ev-native'] : [])],
]
const webpack = (out, external) => [
  ...['node_modules/.bin/webpack', '--stats=errors-warnings', `--env=out=${out}`],
  ...(external ? ['--env=external'] : []),
]

/** Runs a bundle where only ev-native is installed, and the project that it was made in is out of reach. */
async function deploy(out) {
  cpSync(join(project, out), join(server, out))
  renameSync(project, `${project}-away`)
  try {
    // Left uncaught, an error would print all of a minified bundle as its line of source.
    return await run(server, ['node', '-e', `import('./${out}').catch((e) => console.error(e.code, e.message))`])
  } finally {
    renameSync(`${project}-away`, project)
  }
}

describe.each([
  ['esbuild, to an ES module', 'esbuild.mjs', esbuild('esm')],
  ['esbuild, to CommonJS', 'esbuild.cjs', esbuild('cjs')],
  ['webpack', 'webpack.cjs', webpack],
])('%s', (_, out, command) => {
  it('bundles all but ev-native without a warning, and the bundle runs', async () => {
    const { stdout, ...rest } = await run(project, command(out, true))
    expect(rest).toEqual({ code: 0, stderr: '' })
    expect(stdout).toMatch(/^(webpack compiled successfully\n)?$/)
    expect(await deploy(out)).toEqual(WORKS)
  })

  it('is told to leave ev-native out, if it did not', async () => {
    await outputOf(project, command(out, false))
    const { stderr } = await deploy(out)
    expect(stderr).toMatch(/^ERR_EV_NO_ADDON node-libev was bundled.* Mark @node-libev\/ev-native as external/)
  })
})
