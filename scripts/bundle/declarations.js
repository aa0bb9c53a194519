// One set of declarations serves `import` and `require`, so that a class is the same type for both.
import { readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'

// TypeScript has its own from 5.4 on.
const NO_INFER = 'type NoInfer<T> = [T][T extends unknown ? 0 : never];\nexport {};\n'

/**
 * Returns `{ path in dist: text }`. The declarations in types/ count as CommonJS, which either kind of module can use.
 * @param {string} dist
 * @param {string[]} entries paths in dist/, without the extension
 */
export function declarationFiles(dist, entries) {
  const files = { 'types/package.json': '{ "type": "commonjs" }\n' }
  for (const name of readdirSync(join(dist, 'types'), { recursive: true, encoding: 'utf8' })) {
    const text = name.endsWith('.d.ts') ? readFileSync(join(dist, 'types', name), 'utf8') : ''
    if (text.includes('NoInfer<')) files[`types/${name}`] = text + NO_INFER
  }
  for (const entry of entries) {
    files[`${entry}.d.ts`] = `export * from './${posix.relative(posix.dirname(entry), `types/${entry}.js`)}'\n`
  }
  return files
}
