// The addon has chosen its half of a host. This takes the matching half.
import { addon } from '../system/addon.js'
import { nodeRuntime } from './node/runtime.js'
import { portableRuntime } from './portable/runtime.js'
import type { Runtime } from './runtime.js'

export const runtime: Runtime = 'takeTurns' in addon ? portableRuntime() : nodeRuntime()
