// lint-cpp [--write] [FILE...]: checks the format of all C and C++, or with --write mends it, and runs clang-tidy
// on the addon. The tools are Debian's, unpacked into the cache: another version would format differently.
import { execFile, execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { availableParallelism, machine } from 'node:os'
import { join, relative, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { unpack } from '../packages/ev-native/scripts/debian.js'
import { findLibev } from '../packages/ev-native/scripts/libev.js'
import { cache, root } from './pnpm.js'

const LLVM = 14
const ADDON = 'packages/ev-native'

/** What LLVM links to, apart from the libraries that Node itself runs on. */
const LIBRARIES = [
  'libedit2',
  'libbsd0',
  'libmd0',
  'libffi8',
  'libtinfo6',
  'libxml2',
  'libicu72',
  'liblzma5',
  'libz3-4',
  'zlib1g',
]
const TOOLS = [`clang-format-${LLVM}`, `clang-tidy-${LLVM}`, `libclang-common-${LLVM}-dev`]

const home = join(cache, `llvm-${LLVM}`)
unpack([...TOOLS, `libclang-cpp${LLVM}`, `libllvm${LLVM}`, ...LIBRARIES], home)

/**
 * Prints what the tool has to say if it fails.
 * @param {string} tool
 * @param {string[]} args
 * @returns {Promise<void>}
 */
function run(tool, args) {
  const libraries = ['usr/lib', 'lib'].map((folder) => join(home, folder, `${machine()}-linux-gnu`))
  const options = { cwd: root, env: { ...process.env, LD_LIBRARY_PATH: libraries.join(':') }, maxBuffer: 1 << 28 }
  return new Promise((done) => {
    execFile(join(home, `usr/lib/llvm-${LLVM}/bin`, tool), args, options, (error, stdout, stderr) => {
      if (error) {
        console.error(stdout + stderr || error.message)
        process.exitCode = 1
      }
      done()
    })
  })
}

function allSources() {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '*.c', '*.cc', '*.h']
  return execFileSync('git', args, { cwd: root, encoding: 'utf8' }).split('\0').filter(Boolean)
}

function compilerFlags() {
  const napi = createRequire(join(root, ADDON, 'package.json')).resolve('node-addon-api/napi.h')
  const foreign = [join(process.execPath, '../../include/node'), join(napi, '..'), findLibev().include]
  return [
    ...['-std=gnu++17', '-fno-exceptions', '-fno-rtti', '-Wall', '-Wextra', `-I${ADDON}/src`],
    ...['-D_FILE_OFFSET_BITS=64', '-DNAPI_VERSION=8', '-DNAPI_DISABLE_CPP_EXCEPTIONS'],
    // As system headers, which are not ours to lint. With -isystem, /usr/include would come before the C++ library.
    ...foreign.flatMap((folder) => ['-idirafter', folder]),
  ]
}

const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true })
const files = positionals.length > 0 ? positionals.map((file) => relative(root, resolve(file))) : allSources()

await run('clang-format', [...(values.write ? ['-i'] : ['--dry-run', '--Werror']), ...files])

if (!values.write) {
  const flags = compilerFlags()
  const units = files.filter((file) => file.startsWith(`${ADDON}/src/`) && file.endsWith('.cc'))
  const work = async () => {
    while (units.length > 0) await run('clang-tidy', ['--quiet', units.pop(), '--', ...flags])
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work))
}
