// Each relative link of the manual leads to a file that exists, and each anchor to a heading there.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { root } from '#support'

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
)

const proseOf = (page) => readFileSync(join(root, page), 'utf8').replaceAll(/^```.*?^```/gms, '')

/** The relative links of a page, each with its file named from the root. */
function linksOf(page) {
  return [...proseOf(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    file: path ? join(dirname(page), path) : page,
    anchor,
  }))
}

/** The anchors that GitHub makes of a page's headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  )
}

const isBroken = ({ file, anchor }) => !existsSync(join(root, file)) || (anchor && !anchorsOf(file).includes(anchor))

it.each(pages)('has no broken link in %s', (page) => {
  expect(linksOf(page).filter(isBroken)).toEqual([])
})

it('links every page from the README', () => {
  const linked = linksOf('README.md').map(({ file }) => file)
  expect(pages.filter((page) => page !== 'README.md' && !linked.includes(page))).toEqual([])
})
