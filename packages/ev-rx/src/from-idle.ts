import { Idle } from '@node-libev/ev'
import type { Observable } from 'rxjs'
import { emitCount, observe, type SourceOptions } from './observe.js'

/** Emits 0, 1, 2, ... in each iteration with nothing more urgent to do. The loop does not sleep meanwhile. */
export function fromIdle(options?: SourceOptions): Observable<number> {
  return observe(options, (loop) => new Idle(loop).start(), emitCount)
}
