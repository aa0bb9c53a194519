import { READ } from '@node-libev/ev-native'
import { descriptorForEdges } from '@node-libev/ev-native/internal'
import type { Descriptor, GpioEdge, GpioRequest } from '../../fd.js'
import { BLOCKED, DONE, Operation, type Owner, type Step } from '../operation.js'

/** Takes one edge of GPIO lines. */
export class EdgeRead extends Operation {
  edge: GpioEdge | undefined = undefined
  readonly #request: GpioRequest

  constructor(owner: Owner, request: GpioRequest) {
    super(owner)
    this.#request = request
  }

  /** What to submit it to. The request is checked when the number is asked for. */
  static descriptorOf(request: GpioRequest): Descriptor {
    return {
      get fd() {
        return descriptorForEdges(request)
      },
    }
  }

  get direction(): number {
    return READ
  }

  attempt(): Step {
    this.edge = this.#request.readEdge()
    return this.edge ? DONE : BLOCKED
  }
}
