// Runs the core tests on the arm64 prebuild, in an emulated Node. Vitest itself stays on this machine's Node.
import { crossBuild, emulatedNode } from '../../../scripts/arm64.js'
import base from '../../../vitest.config.js'

// Left out are the files that compile C++ for this machine, and as many others as keep the run under three minutes.
const CORE = [
  'attached',
  'embed',
  'system/descriptors',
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

// Vitest starts its workers with this.
process.execPath = process.env.EMULATED_NODE = emulatedNode(crossBuild())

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
