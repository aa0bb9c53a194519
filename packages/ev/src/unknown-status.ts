import type { ChildStatus } from '@node-libev/ev-native'

/** All that is known of the process is that it has ended. */
export const UNKNOWN_STATUS: ChildStatus = {
  exited: false,
  exitCode: null,
  signaled: false,
  termSignal: null,
  stopped: false,
  stopSignal: null,
  continued: false,
}
