import { join } from 'node:path'

export const root = join(import.meta.dirname, '../../..')

export const contender = (name: string): string => join(import.meta.dirname, `contenders/${name}.js`)
export const baseline = (file: string): string => join(import.meta.dirname, '../baselines', file)
// scripts/peers.js puts these in place.
export const compiled = (name: string): string => join(root, '.cache/bench', name)
export const fetched = (name: string): string => join(root, '.cache/packages', name, 'node_modules', name)
export const perlPackages = join(root, '.cache/perl/usr')
