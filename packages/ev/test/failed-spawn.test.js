// A program that could not be spawned has no status. Each layer gives the reason instead.
import { once } from 'node:events'
import { Child } from '@node-libev/ev'
import { describe, expect, it } from 'vitest'
import { child, printed } from '#support'
import { exited } from '../../ev-promise/dist/index.js'
import { fromChild } from '../../ev-rx/dist/index.js'

const layers = {
  Child: async (process) => new Child().start(process),
  exited,
  fromChild: (process) => new Promise((complete, error) => fromChild(process).subscribe({ complete, error })),
}

describe.each(Object.keys(layers))('%s', (layer) => {
  it.each([
    ['/nonexistent', {}, 'ENOENT'],
    ['/etc/passwd', {}, 'EACCES'],
    ['true', { cwd: '/nonexistent' }, 'ENOENT'],
  ])("fails for %s %o with %s, before and after the child's own 'error'", async (path, options, code) => {
    const process = child(path, [], options)
    const emitted = once(process, 'error')
    await expect(layers[layer](process)).rejects.toMatchObject({ code, syscall: 'spawn' })
    expect((await emitted)[0].code).toBe(code)
    await expect(layers[layer](process)).rejects.toMatchObject({ code, message: expect.stringContaining(path) })
  })
})

it("a program that handles the rejection needs no listener for 'error'", async () => {
  const output = await printed(() => promise.exited(spawn('/nonexistent')).catch(({ code }) => console.log(code)))
  expect(output).toBe('ENOENT')
})
