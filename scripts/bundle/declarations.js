// One set of declarations serves `import` and `require`, so that a class is the same type for both.
import { readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'

/** Says the same in the words of TypeScript 5.0, and whatever the `lib` of the user's project. */
function portable(text) {
  // Typed arrays have a type parameter from 5.7 on, and NoInfer exists from 5.4 on.
  const plain = text.replaceAll(
    /(?<=\b(?:Buffer|DataView|ArrayBufferView|\w+\d(?:Clamped)?Array))<(Shared)?ArrayBuffer(Like)?>/g,
    '',
  )
  const after = text.includes('NoInfer<') ? 'type NoInfer<T> = [T][T extends unknown ? 0 : never];\nexport {};\n' : ''
  return plain.replaceAll(/\bErrorOptions\b/g, '{ cause?: unknown }') + after
}

/**
 * Returns `{ path in dist: text }`. The declarations in types/ count as CommonJS, which either kind of module can use.
 * @param {string} dist
 * @param {string[]} entries paths in dist/, without the extension
 */
export function declarationFiles(dist, entries) {
  const files = { 'types/package.json': '{ "type": "commonjs" }\n' }
  for (const name of readdirSync(join(dist, 'types'), { recursive: true, encoding: 'utf8' })) {
    if (name.endsWith('.d.ts')) files[`types/${name}`] = portable(readFileSync(join(dist, 'types', name), 'utf8'))
  }
  for (const entry of entries) {
    files[`${entry}.d.ts`] = `export * from './${posix.relative(posix.dirname(entry), `types/${entry}.js`)}'\n`
  }
  return files
}
