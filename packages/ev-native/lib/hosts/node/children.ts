// Follows children on their native handles: a program may do anything to a `ChildProcess`, its fields and listeners.
import type { ChildProcess } from 'node:child_process'
import { channel } from 'node:diagnostics_channel'
import { calls } from '../../system/addon.js'
import type { ChildObserver, Children } from '../runtime.js'

const addon = calls<{ reapedStatus(pid: number): number }>()

interface Handle {
  pid?: number
  spawn(...args: unknown[]): number
  onexit(...args: unknown[]): void
}

function handleOf(child: ChildProcess): Handle | null | undefined {
  return (child as { _handle?: Handle | null })._handle
}

function follow(handle: Handle, onReaped: () => void): void {
  const { onexit } = handle
  handle.onexit = function (...args) {
    onReaped()
    onexit.apply(this, args)
  }
}

/** The channel's message comes before the spawn, which may fail. */
function awaitSpawn(child: ChildProcess, observer: ChildObserver): void {
  const handle = handleOf(child)
  if (!handle) return
  const { spawn } = handle
  handle.spawn = function (...args) {
    const error = spawn.apply(this, args)
    if (this.pid) follow(this, observer.started(child, this.pid))
    else if (error < 0) observer.failed(child, error)
    return error
  }
}

export const nodeChildren: Children = {
  observe(observer) {
    channel('child_process').subscribe((message) => {
      awaitSpawn((message as { process: ChildProcess }).process, observer)
    })
    const earlier = (process as { _getActiveHandles?(): ChildProcess[] })._getActiveHandles?.() ?? []
    for (const owner of earlier) {
      const handle = owner && 'signalCode' in owner ? handleOf(owner) : undefined
      if (handle?.pid) follow(handle, observer.started(owner, handle.pid))
    }
  },
  runningPid: (child) => handleOf(child)?.pid || undefined,
  follow: (child, onReaped) => follow(handleOf(child)!, onReaped),
  reapedStatus(_, pid) {
    const status = addon.reapedStatus(pid)
    return status < 0 ? null : status
  },
}
