// The modules that are written around a package's linked code. Each function returns `{ path in dist: text }`.
import { posix } from 'node:path'
import { STAND_INS } from '../packages.js'
import { variableOf } from './link.js'

// An `import` of a built-in module evaluates all its lazy getters, and loads it even if this run never uses it.
// This gets each member at its first use, after which it is a plain property.
const BUILTINS = `const builtins = new Proxy({}, {
  get(_, name) {
    const get = (_, key) => (members[key] = process.getBuiltinModule('node:' + name.replace('$', '/'))[key])
    const members = Object.create(new Proxy({}, { get }))
    return members
  },
})`

const IMPORTED = 'const imported = (entry, name) => below.entries[entry][name]'

// A test runner gives each file a vm context, in which it replaces `process` and `node:module` too.
const requireOfNode = (from) =>
  `process.getBuiltinModule('node:vm').runInThisContext('process').getBuiltinModule('node:module').createRequire(${from})`

const AS_ES_MODULE = `Object.defineProperty(exports, '__esModule', { value: true })`

// A stand-in replaces a CommonJS package, whose one plain object both `require` and a default import give.
const LIKE_COMMONJS = `const whole = entries.index\nexport { whole as default, whole as 'module.exports' }`

const lines = (...all) => `${all.filter(Boolean).join('\n')}\n`
const exportsOf = (names, entry, from) => `export const {\n  ${names[entry].join(',\n  ')}\n} = ${from}['${entry}']`
const importOf = (below) => below && `import { bundle as below } from '${below}/bundle'`

/**
 * The layers that hold descriptors and libuv handles exist once in a thread. In a test file's context they ask
 * Node's own loader for that one, because nothing would tell a copy when to let go of what it holds.
 * @param {{ layer: string, manifest: { name: string } }} own
 * @param {import('./link.js').Linked} linked
 */
export function coreFiles({ layer, manifest }, { code, names, below }) {
  const file = `${layer}.bundle`
  const files = {
    [`${file}.js`]: lines(
      importOf(below),
      `const bundleUrl = import.meta.url
// The name tells this file from a user's bundle that has taken it in.
const inTestContext = !(process.getBuiltinModule instanceof Function) && bundleUrl?.endsWith('/${file}.js')

export const bundle = inTestContext ? ${requireOfNode('bundleUrl')}('./${file}.js').bundle : (function () {
let entries
let { Error, RangeError, TypeError } = globalThis${below ? `\n${IMPORTED}` : ''}
${BUILTINS};
${code}
return {
  entries,
  // A test expects the error classes of its own context.
  useErrorsOf(context) {
    ;({ Error, RangeError, TypeError } = context)${below ? '\n    below.useErrorsOf(context)' : ''}
  },
}
})()
if (inTestContext) bundle.useErrorsOf(globalThis)`,
    ),
    [`${file}.cjs`]: lines(
      `'use strict'`,
      `exports.bundle = ${requireOfNode('__filename')}('${manifest.name}/bundle').bundle`,
      'exports.bundle.useErrorsOf(globalThis)',
    ),
  }
  for (const entry of Object.keys(names)) {
    const bundle = `./${posix.relative(posix.dirname(entry), file)}`
    files[`${entry}.js`] = lines(`import { bundle } from '${bundle}.js'`, exportsOf(names, entry, 'bundle.entries'))
    files[`${entry}.cjs`] = lines(
      `'use strict'`,
      AS_ES_MODULE,
      `Object.assign(exports, require('${bundle}.cjs').bundle.entries['${entry}'])`,
    )
  }
  return files
}

/**
 * An adapter holds nothing, and is evaluated in each test file's context: its promises and its RxJS are the test's.
 * @param {{ layer: string }} own
 * @param {import('./link.js').Linked} linked
 */
export function adapterFiles({ layer }, { code, names, peers, below }) {
  const body = `let entries\n${IMPORTED}\n${BUILTINS};\n${code}`
  return {
    'index.js': lines(
      importOf(below),
      ...peers.map((peer) => `import * as ${variableOf(peer)} from '${peer}'`),
      body,
      exportsOf(names, 'index', 'entries'),
      STAND_INS.includes(layer) && LIKE_COMMONJS,
    ),
    'index.cjs': lines(
      `'use strict'`,
      `const { bundle: below } = require('${below}/bundle')`,
      ...peers.map((peer) => `const ${variableOf(peer)} = require('${peer}')`),
      body,
      AS_ES_MODULE,
      'Object.assign(exports, entries.index)',
    ),
  }
}
