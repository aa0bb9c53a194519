// What the manual may claim of a ratio.
import type { Range } from './compare.js'

/** A median this near to 1 is within what another machine, or another day, would change. */
const MARGIN = 0.2

/** Where we stand, by a ratio in which more is better for us, or by one of costs. */
export function standingOf({ least, median, most }: Range, isCost = false): 'ahead' | 'level' | 'behind' {
  if ((least <= 1 && most >= 1) || Math.abs(median - 1) <= MARGIN) return 'level'
  return median > 1 === isCost ? 'behind' : 'ahead'
}
