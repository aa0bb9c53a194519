// The addon built with AddressSanitizer and UndefinedBehaviorSanitizer. libev's archive is not instrumented, but its
// allocations are watched.
import { execFileSync } from 'node:child_process'
import { findLibev } from '../packages/ev-native/scripts/libev.js'
import { home } from '../packages/ev-native/scripts/toolchain.js'
import { buildVariant } from './variant.js'

// Node's build settings turn off the run-time type information that the vptr check needs.
export const SANITIZER_FLAGS =
  '-O1 -g -fno-lto -fsanitize=address,undefined,float-cast-overflow -fno-sanitize=vptr -fno-sanitize-recover=all'

/**
 * Builds that addon if need be.
 * @returns {NodeJS.ProcessEnv} the variables that make Node load it
 */
export function sanitizedEnvironment() {
  const copy = buildVariant('sanitized', {
    libev: findLibev(),
    env: { CXXFLAGS: SANITIZER_FLAGS, LDFLAGS: SANITIZER_FLAGS },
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
  const maps = execFileSync(process.execPath, ['--input-type=module', '-e', probe], {
    cwd: home,
    env,
    encoding: 'utf8',
  })
  if (!maps.includes(copy)) throw new Error('the sanitized addon is not the one that gets loaded')

  return env
}
