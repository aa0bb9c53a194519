import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { root, start } from '#support'

describe('the declarations', () => {
  it.each(['ev', 'ev-promise', 'ev-rx'])('of %s infer the right types, and refuse wrong calls', async (name) => {
    // The compiler is a native program, which a preloaded sanitizer is not meant for.
    const { LD_PRELOAD: _, ...env } = process.env
    const command = [join(root, 'node_modules/.bin/tsc'), '-p', join(root, 'packages', name, 'test/types')]
    expect(await start(command, { env }).ended).toMatchObject({ code: 0, stdout: '' })
  })
})
