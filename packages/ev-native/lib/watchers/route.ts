// Follows a path as the kernel does (path_resolution(7)), and watches all that decides where it leads.
// Paths here are absolute, and their bytes as Latin-1.
import { lstatSync, readlinkSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { type AddWatch, ANY_NAME, In } from './inotify.js'

const MAX_LINKS = 40

/** A link's target, true for a folder, false for any other file, or undefined if there is none that we may see. */
function inspect(path: string): string | boolean | undefined {
  try {
    const bytes = Buffer.from(path, 'latin1')
    const stats = lstatSync(bytes, { throwIfNoEntry: false })
    return stats?.isSymbolicLink() ? readlinkSync(bytes, 'latin1') : stats?.isDirectory()
  } catch {
    return undefined
  }
}

/**
 * Each step is watched before it is looked at. A step's own events tell when it is moved, replaced or locked, so
 * the comings and goings in a busy folder above the path need not wake the loop. Returns false if a change could go
 * unnoticed.
 */
export function watchRoute(path: string, followLinks: boolean, add: AddWatch): boolean {
  let complete = true
  const watchName = (step: string, more = 0) => {
    if (!add(dirname(step), In.Self | In.Names | more, basename(step))) complete = false
  }
  // A folder that is removed says nothing while anyone holds it open; only its parent does. It has to be empty.
  const mayBeEmpty = watchName

  // A trailing slash leaves an empty name, which makes the one before it a folder on the way.
  const names = path.split('/')
  let folder = '/'
  for (let links = 0; names.length > 0; ) {
    const name = names.shift()!
    if (name === '' || name === '.') continue
    if (name === '..') {
      mayBeEmpty(folder)
      folder = dirname(folder)
      continue
    }

    const step = join(folder, name)
    const isLast = names.length === 0
    if (!add(step, In.Self | In.DontFollow)) {
      // It is missing or unreadable, so its folder has to tell. It may have come in between.
      mayBeEmpty(folder)
      watchName(step, isLast ? In.Contents : 0)
      add(step, In.Self | In.DontFollow)
    }
    const found = inspect(step)
    if (found === undefined) return complete

    if (typeof found === 'string' && (followLinks || !isLast)) {
      if (++links > MAX_LINKS) return complete
      if (found.startsWith('/')) folder = '/'
      names.unshift(...found.split('/'))
    } else if (found === true) {
      folder = step
    } else {
      return (!isLast || add(step, In.Self | In.Contents | In.DontFollow)) && complete
    }
  }
  mayBeEmpty(folder)
  return add(folder, In.Self | In.Contents | In.Names, ANY_NAME) && complete
}
