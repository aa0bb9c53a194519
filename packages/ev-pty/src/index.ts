import { checkObject } from '@node-libev/ev/errors'
import { OpenedTerminal } from './opened.js'
import { SpawnedTerminal } from './spawned.js'
import { start } from './start.js'
import type { IOpenPty, IPty, IPtyForkOptions, IPtyOpenOptions, IWindowsPtyForkOptions } from './types.js'

export type * from './types.js'

/**
 * Runs a program, by default `sh`, on a new pty. If it cannot be run, the terminal says why and the exit code is 1.
 * `args` as one string is for Windows, and throws here.
 *
 * @example
 * spawn('ls', ['-l'], { cols: 120 }).onData((text) => process.stdout.write(text))
 */
export function spawn(
  file?: string,
  args?: string[] | string,
  options?: IPtyForkOptions | IWindowsPtyForkOptions,
): IPty {
  const command = file || 'sh'
  const given = checkObject('options', options ?? {})
  return new SpawnedTerminal(start(command, (args ?? []) as string[], given), command, given)
}

/** An earlier name of {@link spawn}. */
export const fork: typeof spawn = spawn

/** An earlier name of {@link spawn}. */
export const createTerminal: typeof spawn = spawn

/** Makes a pty without a program. */
export function open(options?: IPtyOpenOptions): IOpenPty {
  return new OpenedTerminal(checkObject('options', options ?? {}))
}
