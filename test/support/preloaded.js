import { join } from 'node:path'
import { compile } from './compile.js'
import { commandOf, outputOf, root, start } from './program.js'

/** Like `printed`, with one of the libraries in ev's test/programs preloaded. */
export function printedWith(library, main, ...args) {
  const shim = compile(join(root, `packages/ev/test/programs/${library}.cc`), '-shared', '-fPIC')
  const env = { ...process.env, LD_PRELOAD: `${process.env.LD_PRELOAD ?? ''} ${shim}` }
  return outputOf(start(commandOf(main, ...args), { env }).ended)
}
