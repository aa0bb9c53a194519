// Skips the tests that skips.js lists for this runtime, each with the line of the manual that excuses it.
import { join } from 'node:path'
import { afterAll, beforeEach, expect } from 'vitest'
import { RUNTIME } from './selection.js'
import { SKIPS } from './skips.js'

if (!RUNTIME) throw new Error('these tests are meant for Bun or Deno; run them with scripts/runtimes.js')

if (RUNTIME === 'deno') {
  process.env.DENO = Deno.execPath()
  process.execPath = join(import.meta.dirname, 'deno-as-node')
}

const skips = SKIPS.filter(({ on }) => on.includes(RUNTIME)).flatMap(({ because, tests }) =>
  Object.entries(tests).flatMap(([file, names]) => names.map((name) => ({ file, name, because }))),
)
const skipsIn = (file) => skips.filter((skip) => file.filepath.endsWith(`/${skip.file}.test.js`))
const titleOf = (task) => (task.suite ? `${titleOf(task.suite)} ${task.name}` : task.name)
const titlesIn = (task) => (task.tasks ? task.tasks.flatMap(titlesIn) : titleOf(task))

beforeEach(({ task, skip }) => {
  const found = skipsIn(task.file).find(({ name }) => titleOf(task).includes(name))
  if (found) skip(`docs/runtimes.md: ${found.because}`)
})

// biome-ignore lint/correctness/noEmptyPattern: vitest insists on a pattern here
afterAll(({}, file) => {
  const titles = titlesIn(file)
  const stale = skipsIn(file).filter(({ name }) => !titles.some((title) => title.includes(name)))
  expect(stale, 'skips that match no test').toEqual([])
})
