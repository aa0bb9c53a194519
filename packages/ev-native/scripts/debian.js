// Unpacks Debian packages into a folder. Needs no privileges and installs nothing on the system.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'

/**
 * Makes `destination` hold the files of the named packages, unless it exists already.
 * @param {string[]} names
 * @param {string} destination
 */
export function unpack(names, destination) {
  if (existsSync(destination)) return
  mkdirSync(dirname(destination), { recursive: true })
  const work = mkdtempSync(`${destination}-`)
  /** @type {(command: string, ...args: string[]) => unknown} */
  const run = (command, ...args) => execFileSync(command, args, { cwd: work, stdio: ['ignore', 'pipe', 'pipe'] })
  try {
    mkdirSync(join(work, 'lists/partial'), { recursive: true })
    const own = ['-o', `Dir::State::Lists=${work}/lists`, '-o', `Dir::Cache=${work}`]
    try {
      run('apt-get', ...own, 'update')
    } catch {
      // One unreachable source fails the update, though the others may well have the package.
    }
    run('apt-get', ...own, 'download', ...names)
    for (const file of readdirSync(work)) if (file.endsWith('.deb')) run('dpkg-deb', '-x', file, 'files')
    renameSync(join(work, 'files'), destination)
  } finally {
    rmSync(work, { recursive: true, force: true })
  }
}
