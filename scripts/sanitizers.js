// sanitizers [VITEST ARGUMENTS]: runs the packages' tests on an addon built with AddressSanitizer and
// UndefinedBehaviorSanitizer. libev's archive is not instrumented, but its allocations are watched.
import { execFileSync } from 'node:child_process'
import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { findLibev } from '../packages/ev-native/scripts/libev.js'
import { compile, home } from '../packages/ev-native/scripts/toolchain.js'
import { vitest } from './vitest.js'

const copy = join(home, '.cache/sanitized')
rmSync(copy, { recursive: true, force: true })
for (const name of ['src', 'scripts', 'binding.gyp']) cpSync(join(home, name), join(copy, name), { recursive: true })

// Node's build settings turn off the run-time type information that the vptr check needs.
const flags =
  '-O1 -g -fno-lto -fsanitize=address,undefined,float-cast-overflow -fno-sanitize=vptr -fno-sanitize-recover=all'
const { archive, include } = findLibev()
cpSync(archive, join(copy, '.cache/libev/usr/lib/libev.a'))
cpSync(join(include, 'ev.h'), join(copy, '.cache/libev/usr/include/ev.h'))
compile(join(home, 'node_modules/.bin/node-gyp'), ['rebuild', '--silent'], {
  cwd: copy,
  env: { CXXFLAGS: flags, LDFLAGS: flags },
})

const env = {
  // node-gyp-build's own way to load another build.
  '@NODE_LIBEV/EV_NATIVE_PREBUILD': copy,
  LD_PRELOAD: execFileSync(process.env.CXX ?? 'g++', ['-print-file-name=libasan.so'], { encoding: 'utf8' }).trim(),
  // Node, and the small programs that the tests start, do not free everything at exit. The soak test looks for leaks.
  ASAN_OPTIONS: 'detect_leaks=0:abort_on_error=1',
  UBSAN_OPTIONS: 'print_stacktrace=1:abort_on_error=1',
}

const probe = `await import('./dist/index.js'); console.log(fs.readFileSync('/proc/self/maps', 'utf8'))`
const maps = execFileSync(process.execPath, ['--input-type=module', '-e', probe], { cwd: home, env, encoding: 'utf8' })
if (!maps.includes(copy)) throw new Error('the sanitized addon is not the one that gets loaded')

if (!vitest({ env, args: ['packages/', ...process.argv.slice(2)] })) process.exitCode = 1
