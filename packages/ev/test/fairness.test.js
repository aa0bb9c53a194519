// Many busy loops in one thread. Work is counted in callbacks, which a loaded machine cannot inflate.
import { expect, it } from 'vitest'
import { printed } from '#support'

const cases = ['timer', 'idle', 'io'].flatMap((kind) => [12, 100, 500].map((count) => [count, kind]))

it.each(cases)(
  'Node gets its turn beside %i loops, each busy with a %s, and so does each loop',
  async (count, kind) => {
    const output = await printed(
      async (count, kind) => {
        let calls = 0
        const served = new Map()
        const work = (watcher) => {
          for (const until = performance.now() + 0.1; performance.now() < until; );
          served.set(watcher.loop, (served.get(watcher.loop) ?? 0) + 1)
          // Without an end, a starved Node could not even fail.
          if (++calls === 20_000) process.exit(1)
          if (kind === 'timer') watcher.start(0.001)
        }
        const loops = Array.from({ length: count }, () => new Loop())
        const [, to] = fd.pipe()
        for (const loop of loops) loop[kind](...{ timer: [0.001, 0], idle: [], io: [to, WRITE] }[kind], work)

        let longest = 0
        while (calls < 200 || !loops.every((loop) => served.get(loop) > 1)) {
          const before = calls
          await new Promise(setImmediate)
          longest = Math.max(longest, calls - before)
        }
        await fs.promises.stat('.')
        await new Promise((resolve) => setTimeout(resolve, 1))
        for (const loop of loops) loop.destroy()
        console.log(longest)
      },
      count,
      kind,
    )
    // Each takes 0.1 ms.
    expect(Number(output)).toBeGreaterThan(0)
    expect(Number(output)).toBeLessThanOrEqual(20)
  },
)
