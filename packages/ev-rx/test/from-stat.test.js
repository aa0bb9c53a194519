import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fromStat } from '@node-libev/ev-rx'
import { firstValueFrom } from 'rxjs'
import { describe, expect, it } from 'vitest'
import { folder, newLoop } from '#support'

describe('fromStat', () => {
  it('sees through a link with followLinks, and takes an interval in milliseconds', async () => {
    const loop = newLoop()
    const path = join(folder(), 'file')
    symlinkSync(path, `${path}.link`)
    const change = firstValueFrom(fromStat(`${path}.link`, { loop, followLinks: true, interval: 3_600_000 }))
    expect(loop.watchers()).toMatchObject([{ interval: 3600 }])
    writeFileSync(path, 'one')
    expect(await change).toMatchObject({ attr: { size: 3 }, prev: null })
  })

  it.each([{ followLinks: 1 }, { interval: -1 }])('refuses %j', async (options) => {
    await expect(firstValueFrom(fromStat('.', options))).rejects.toThrow(`options.${Object.keys(options)}`)
  })
})
