// sanitizers [VITEST ARGUMENTS]: runs the packages' tests on an addon built with AddressSanitizer and
// UndefinedBehaviorSanitizer.
import { sanitizedEnvironment } from './sanitized.js'
import { vitest } from './vitest.js'

if (!vitest({ env: sanitizedEnvironment(), args: ['packages/', ...process.argv.slice(2)] })) process.exitCode = 1
