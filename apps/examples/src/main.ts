// `npm start -- NAME [ARGUMENTS]` runs one of the programs beside this file.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'

const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.js') && file !== 'main.js')
  .map((file) => file.slice(0, -3))
const [name = 'echo-server', ...args] = process.argv.slice(2)

if (names.includes(name)) {
  const program = join(import.meta.dirname, `${name}.js`)
  process.argv = [process.execPath, program, ...args]
  // npm runs scripts in the root of the checkout, but paths among the arguments are the user's.
  if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD)
  await import(`./${name}.js`)
} else {
  console.error(`There is no example "${name}". There are:\n${names.map((each) => `  ${each}`).join('\n')}`)
  process.exitCode = 2
}
