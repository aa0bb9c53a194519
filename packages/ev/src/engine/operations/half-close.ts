import { WRITE } from '@node-libev/ev-native'
import { shutdown } from '../../fd.js'
import type { FdState } from '../fd-state.js'
import { DONE, Operation, type Step } from '../operation.js'

/** Ends the sending direction of a socket, after the writes ahead of it. */
export class HalfClose extends Operation {
  get direction(): number {
    return WRITE
  }

  attempt({ fd }: FdState): Step {
    shutdown(fd)
    return DONE
  }
}
