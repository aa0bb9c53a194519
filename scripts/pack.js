// Writes a tarball of each built package to tarballs/. pnpm replaces the `workspace:` ranges.
import { copyFileSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { packages } from './packages.js'
import { pnpm, root } from './pnpm.js'

// pnpm adds the root's licence only to a package with no licence file at all, and ev-native has libev's.
for (const { folder } of packages) copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'))

const destination = join(root, 'tarballs')
rmSync(destination, { recursive: true, force: true })
pnpm([...packages.flatMap(({ manifest }) => ['--filter', manifest.name]), 'pack', '--pack-destination', destination])
for (const file of readdirSync(destination)) console.log(join('tarballs', file))
