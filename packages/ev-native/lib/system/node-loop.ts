import { runtime } from '../hosts/choice.js'

/** Changes with each iteration of the runtime's own loop. */
export const nodeIteration: () => number = runtime.iteration
