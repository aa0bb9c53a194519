// Runs the core tests on the arm64 prebuild, in an emulated Node. Vitest itself stays on this machine's Node.
import { join } from 'node:path'
import { crossBuild, emulatedNode } from '../../../scripts/arm64.js'
import base from '../../../vitest.config.js'

// Left out are the tests that compile C++ for the machine, those of what the emulator answers in the kernel's place,
// and the long ones.
const CORE = [
  'attached',
  'embed',
  'fd',
  'io',
  'loop',
  'model',
  'proactor',
  'signal',
  'stat',
  'test-clock',
  'timer',
  'watcher',
]

process.env['@NODE_LIBEV/EV_NATIVE_PREBUILD'] = join(crossBuild(), '../../..')
// Vitest starts its workers with this.
process.execPath = process.env.EMULATED_NODE = emulatedNode()

export default {
  ...base,
  test: {
    ...base.test,
    include: [
      ...CORE.map((name) => `packages/ev/test/${name}.test.js`),
      'packages/ev-promise/test/descriptors.test.js',
    ],
    setupFiles: ['test/runtimes/arm64/setup.js', ...base.test.setupFiles],
  },
}
