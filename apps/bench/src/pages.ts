// Puts the outcomes into the manual.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Outcome } from './compare.js'
import { headline } from './headline.js'
import { root } from './paths.js'
import { summary } from './report.js'

function fill(page: string, part: string, text: string): void {
  const [opening, closing] = [`<!-- ${part} -->`, `<!-- end of ${part} -->`]
  const between = new RegExp(`(?<=${opening}).*(?=${closing})`, 's')
  const old = readFileSync(join(root, page), 'utf8')
  if (!between.test(old)) throw new Error(`${page} must have ${opening} and ${closing}`)
  writeFileSync(
    join(root, page),
    old.replace(between, () => `\n${text}`),
  )
}

export function writePages(outcomes: Outcome[]): void {
  fill('docs/performance.md', 'figures', summary(outcomes))
  fill('README.md', 'headline', headline(outcomes))
}
