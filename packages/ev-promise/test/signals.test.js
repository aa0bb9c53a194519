import { describe, expect, it } from 'vitest'
import { printed, run } from '#support'

describe('signals', () => {
  it('holds the default action off from the call to the end of the loop, and no longer', async () => {
    const ended = await run(async () => {
      const names = promise.signals(['SIGHUP', 'SIGTERM'])
      process.kill(process.pid, 'SIGHUP')
      let count = 0
      for await (const name of names) {
        console.log(name)
        if (name === 'SIGTERM') break
        process.kill(process.pid, ++count < 3 ? 'SIGHUP' : 'SIGTERM')
        await promise.sleep(5)
      }
      process.kill(process.pid, 'SIGHUP')
      await promise.sleep(60_000)
    })
    expect(ended).toMatchObject({ signal: 'SIGHUP', stdout: 'SIGHUP\nSIGHUP\nSIGHUP\nSIGTERM\n' })
  })

  it('yields what came meanwhile in order and once each, and keeps the process alive only while asked', async () => {
    const output = await printed(async () => {
      const names = promise.signals(['SIGHUP', 'SIGUSR2', 1])
      for (const name of ['SIGUSR2', 'SIGHUP', 'SIGUSR2']) {
        const seen = promise.signalled(name)
        process.kill(process.pid, name)
        await seen
      }
      console.log((await names.next()).value, (await names.next()).value)
      setTimeout(() => process.kill(process.pid, 'SIGHUP'), 20).unref()
      console.log((await names.next()).value)
    })
    expect(output).toBe('SIGUSR2 SIGHUP\nSIGHUP')
  })
})
