import { calls } from '../../system/addon.js'
import { plainFiles } from '../files.js'
import { descriptorOf, handleOf } from '../handles.js'
import type { Runtime } from '../runtime.js'
import { nodeChildren } from './children.js'
import { contextProbe } from './context.js'

const addon = calls<{ nodeIteration(): number; uncaught(error: unknown): void }>()

export function nodeRuntime(): Runtime {
  return {
    files: plainFiles,
    children: nodeChildren,
    signals: { check() {}, needsListener: () => true, evenForOwnWatchers: false, release() {} },
    iteration: addon.nodeIteration,
    mayHaveContext: contextProbe(),
    raise: addon.uncaught,
    checkStream() {},
    socketDescriptor: (socket, kind) => descriptorOf(handleOf(socket, kind)),
  }
}
