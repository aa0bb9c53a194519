// Sets up another commit or checkout as a rival: the same contenders, on its packages.
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { commits, copies, here, root } from './paths.js'

export interface Earlier {
  label: string
  /** A copy of the compiled benchmark that imports the other packages. */
  home: string
}

export function git(...args: string[]): string {
  return execFileSync('git', args, { cwd: root, encoding: 'utf8', stdio: 'pipe' }).trim()
}

function build(revision: string): string {
  const commit = git('rev-parse', '--short', '--verify', '--end-of-options', `${revision}^{commit}`)
  const checkout = join(commits, commit)
  const built = join(checkout, '.cache/built')
  if (existsSync(built)) return checkout
  console.error(`Building ${commit} in ${checkout}`)
  rmSync(checkout, { recursive: true, force: true })
  git('clone', '--shared', '--no-checkout', '.', checkout)
  git('-C', checkout, 'checkout', '--detach', commit)
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: checkout, stdio: 'inherit' })
  writeFileSync(built, '')
  return checkout
}

/** `against` is the path of a built checkout, or else a revision of this repository. */
export function prepare(against: string): Earlier {
  // npm runs a script in the root, wherever it was called from.
  const path = resolve(process.env.INIT_CWD ?? '', against)
  const checkout = existsSync(join(path, 'packages/ev')) ? path : build(against)
  const label = basename(checkout)
  const copy = join(copies, label)
  const modules = join(copy, 'node_modules')
  rmSync(copy, { recursive: true, force: true })
  mkdirSync(join(modules, '@node-libev'), { recursive: true })
  for (const layer of readdirSync(join(checkout, 'packages'))) {
    symlinkSync(join(checkout, 'packages', layer), join(modules, '@node-libev', layer))
  }
  symlinkSync(join(checkout, 'packages/ev-rx/node_modules/rxjs'), join(modules, 'rxjs'))
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ type: 'module' }))
  cpSync(here, join(copy, 'dist'), { recursive: true })
  return { label, home: join(copy, 'dist') }
}
