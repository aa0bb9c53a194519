import { calls } from './addon.js'

/** Changes with each iteration of Node's own loop. */
export const nodeIteration: () => number = calls<{ nodeIteration(): number }>().nodeIteration
