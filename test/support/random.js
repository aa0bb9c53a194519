/** Settings for fast-check: seeded and quick, unless FUZZ asks for that many times the runs, with a new seed. */
export function runs(count) {
  const factor = Number(process.env.FUZZ ?? 0)
  const seed = Number(process.env.FUZZ_SEED ?? (factor ? Date.now() % 2 ** 31 : 1))
  if (factor) console.log(`FUZZ_SEED=${seed}`)
  return { numRuns: count * (factor || 1), seed }
}
