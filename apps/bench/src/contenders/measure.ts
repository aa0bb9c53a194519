// What the contenders share. Each runs as `node FILE VARIANT NUMBERS...` and prints one line of JSON.

export const [variant = '', ...rest] = process.argv.slice(2)
export const numbers = rest.map(Number)

/** Microseconds of CPU that the whole process has used, in all threads and in the kernel. */
export function cpuTime(): number {
  const { user, system } = process.cpuUsage()
  return user + system
}

/** The resident set, once garbage collection has nothing more to give back. Needs `--expose-gc`. */
export async function settledMemory(): Promise<number> {
  for (let round = 0; round < 4; round++) {
    globalThis.gc?.()
    await new Promise((resolve) => setTimeout(resolve, 50))
  }
  return process.memoryUsage.rss()
}

export function finish(figures: Record<string, number>): never {
  console.log(JSON.stringify(figures))
  process.exit(0)
}

let seed = 1

/** A whole number below `limit`, the same sequence in every process. */
export function random(limit: number): number {
  seed = (seed * 48271) % 0x7fffffff
  return seed % limit
}

export function choose<T>(variants: Record<string, T>): T {
  const chosen = variants[variant]
  if (!chosen) throw new Error(`the variant must be one of ${Object.keys(variants)}; received ${variant}`)
  return chosen
}

/** For what an earlier commit, run with `--against`, may not have yet. */
export function available<T>(exported: T | undefined): T {
  return exported ?? finish({ unavailable: 1 })
}
