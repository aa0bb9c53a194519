import { readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { manifestOf, packages } from '../../scripts/packages.js'
import { root } from '../../scripts/pnpm.js'
import { outputOf, snapshot, tool } from './project.js'

it('versions all packages together, though only the top layer changed', async () => {
  const copy = await snapshot()
  const changesets = join(copy, '.changeset')
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'))
  for (const file of readdirSync(changesets)) if (file.endsWith('.md')) rmSync(join(changesets, file))
  writeFileSync(join(changesets, 'change.md'), "---\n'@node-libev/ev-rx': minor\n---\n\nA change.\n")

  await outputOf(copy, [tool('changeset'), 'version'])

  const [major, minor] = packages[0].manifest.version.split('.').map(Number)
  const versions = readdirSync(join(copy, 'packages')).map((layer) => manifestOf(join(copy, 'packages', layer)).version)
  expect(versions).toEqual(Array(packages.length).fill(`${major}.${minor + 1}.0`))
})
