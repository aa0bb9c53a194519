// What makes a short script slow is each file and each of Node's modules that it loads.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { folder, outputOf, root, start } from '#support'

const adapter = join(root, 'packages/ev-promise/dist/index.js')

function printedBy(source) {
  const script = join(folder(), 'script.mjs')
  writeFileSync(script, source)
  return outputOf(start([process.execPath, script]).ended)
}

it("a sleep loads none of Node's large modules", async () => {
  const output = await printedBy(`
    const before = process.moduleLoadList.length
    await (await import(${JSON.stringify(adapter)})).sleep(1)
    const loaded = process.moduleLoadList.slice(before).join('\\n')
    console.log(loaded)`)
  const large = /^NativeModule (child_process|crypto|dgram|dns|net|perf_hooks|stream|tty|worker_threads)$/gm
  expect(output.match(large) ?? []).toEqual([])
})

it('a stack trace names the functions and the layer of each frame', async () => {
  const stack = await printedBy(`
    import { sleep } from ${JSON.stringify(adapter)}
    await sleep('soon').catch((error) => console.log(error.stack))`)
  expect(stack).toMatch(/at checkTime \(.*\/ev-native\/dist\/.*at sleep \(.*\/ev-promise\/dist\//s)
})
