import * as ev from '@node-libev/ev-native'

/** Blocks the thread, and with it Node, for `seconds`. */
export function sleepSync(seconds: number): void {
  ev.sleep(seconds)
}

/**
 * Blocks the thread, and with it Node, for `seconds`.
 * @deprecated Call it `sleepSync`. The `sleep` to await is in `@node-libev/ev-promise`, and takes milliseconds.
 */
export const sleep: (seconds: number) => void = sleepSync
