import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { manifestFiles } from '../scripts/entry-points.js'

it('has in each package.json the entry points of the table', () => {
  for (const { file, text } of manifestFiles()) {
    expect(readFileSync(file, 'utf8'), `${file} is stale: run \`node scripts/entry-points.js\``).toBe(text)
  }
})
