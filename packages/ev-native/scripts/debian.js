// Unpacks Debian packages into a folder. Needs no privileges and installs nothing on the system.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'

/**
 * Makes `destination` hold the files of the named packages, unless it exists already.
 * @param {string[]} names
 * @param {string} destination
 * @param {{ architecture?: string, dependencies?: boolean | RegExp }} [options] `architecture` is Debian's name for
 *   another processor. With `dependencies`, those that the system lacks are unpacked too; with a pattern, those whose
 *   names match it, whatever the system has
 */
export function unpack(names, destination, { architecture, dependencies = false } = {}) {
  if (existsSync(destination)) return
  mkdirSync(dirname(destination), { recursive: true })
  const work = mkdtempSync(`${destination}-`)
  /** @type {(command: string, ...args: string[]) => unknown} */
  const run = (command, ...args) => execFileSync(command, args, { cwd: work, stdio: ['ignore', 'pipe', 'pipe'] })
  try {
    mkdirSync(join(work, 'lists/partial'), { recursive: true })
    const own = ['-o', `Dir::State::Lists=${work}/lists`, '-o', `Dir::Cache=${work}`]
    if (architecture) own.push('-o', `APT::Architectures::=${architecture}`)
    try {
      run('apt-get', ...own, 'update')
    } catch {
      // One unreachable source fails the update, though the others may well have the package.
    }
    const wanted = new Set(names.map((name) => (architecture ? `${name}:${architecture}` : name)))
    if (dependencies) {
      const pattern = dependencies === true ? /./ : dependencies
      // Plan as for a system on which nothing is installed.
      if (dependencies !== true) own.push('-o', 'Dir::State::status=/dev/null')
      const plan = run('apt-get', ...own, 'install', '--simulate', '--no-install-recommends', ...wanted)
      // An upgrade has the installed version in brackets after the name.
      for (const [, name] of String(plan).matchAll(/^Inst (\S+) \(/gm)) if (pattern.test(name)) wanted.add(name)
    }
    run('apt-get', ...own, 'download', ...wanted)
    for (const file of readdirSync(work)) if (file.endsWith('.deb')) run('dpkg-deb', '-x', file, 'files')
    renameSync(join(work, 'files'), destination)
  } finally {
    rmSync(work, { recursive: true, force: true })
  }
}
