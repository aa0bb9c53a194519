// Every test must leave the default loop clean.
import { afterEach, expect } from 'vitest'
import { Loop } from '../../packages/ev/dist/index.js'
import { releaseAll } from './resources.js'

afterEach(async () => {
  await releaseAll()
  const left = Loop.default().watchers()
  const shown = left.map((watcher) => watcher.kind)
  for (const watcher of left) watcher.stop()
  Loop.default().verify()
  expect(shown, 'watchers left active').toEqual([])
})
