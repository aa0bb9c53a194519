// The list of what Bun and Deno skip stays true to the manual and to the test files.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { root } from '#support'
import { FILES } from './runtimes/selection.js'
import { SKIPS } from './runtimes/skips.js'

it('each skip quotes a line of the manual', () => {
  const lines = readFileSync(join(root, 'docs/runtimes.md'), 'utf8').split('\n')
  const isThere = ({ because }) => lines.includes(`- ${because}`)
  expect(SKIPS.filter((skip) => !isThere(skip))).toEqual([])
})

it('each file that is to run exists, and each skip is of such a file', () => {
  expect(FILES.filter((file) => !existsSync(join(root, file)))).toEqual([])
  const named = SKIPS.flatMap(({ tests }) => Object.keys(tests))
  expect(named.filter((name) => !FILES.some((file) => file.endsWith(`/${name}.test.js`)))).toEqual([])
})
