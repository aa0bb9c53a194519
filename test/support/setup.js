// Every test must leave the default loop clean, and no socket, pipe or child open.
import { afterEach, beforeEach, expect, vi } from 'vitest'
import { Loop } from '../../packages/ev/dist/index.js'
import { descriptorsMatching, releaseAll } from './resources.js'

/** The sockets, pipes and pidfds of this process, as /proc names them. */
const openChannels = () => descriptorsMatching(/^socket:|^pipe:|pidfd/).map(({ target }) => target)

let before = openChannels()

beforeEach(() => {
  before = openChannels()
})

// A runtime closes a child's descriptors in its own time, Bun even on another thread. During the next test, that would
// change the count of descriptors and the lowest free number.
function expectChannelsClosed() {
  const opened = () => openChannels().filter((channel) => !before.includes(channel))
  return vi.waitFor(() => expect(opened(), 'descriptors left open').toEqual([]), { timeout: 20_000, interval: 2 })
}

function expectCleanLoop() {
  const left = Loop.default().watchers()
  const shown = left.map((watcher) => watcher.kind)
  for (const watcher of left) watcher.stop()
  Loop.default().verify()
  expect(shown, 'watchers left active').toEqual([])
}

afterEach(async () => {
  await releaseAll()
  await expectChannelsClosed().finally(expectCleanLoop)
})
