import { join } from 'node:path'

export const root = join(import.meta.dirname, '../../..')

/** The compiled benchmark, whose contenders import the packages of this checkout. */
export const here = import.meta.dirname
export const contender = (home: string, name: string): string => join(home, `contenders/${name}.js`)
export const baseline = (file: string): string => join(import.meta.dirname, '../baselines', file)
// scripts/peers.js puts these in place.
export const compiled = (name: string): string => join(root, '.cache/bench', name)
export const fetched = (name: string): string => join(root, '.cache/packages', name, 'node_modules', name)
export const perlPackages = join(root, '.cache/perl/usr')

export const results = join(root, '.cache/bench/results')
export const commits = join(root, '.cache/bench/commits')
export const copies = join(root, '.cache/bench/copies')
