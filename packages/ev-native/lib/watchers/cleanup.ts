import { addCleanup } from '../core/cleanups.js'
import { defineKind } from '../core/kind.js'

const cleanup = defineKind('cleanup', { open: (loop, _slot, _args, watcher) => addCleanup(loop, watcher) })

/** Makes a watcher that is called when its loop is destroyed. It never keeps the loop alive. */
export const cleanupInit = cleanup.init
/** Starts a cleanup watcher. */
export const cleanupStart = cleanup.start
/** Stops a cleanup watcher. */
export const cleanupStop = cleanup.stop
