// A pty without a program.
import type { Duplex } from 'node:stream'
import { close, configureTerminal, pty, toDuplex } from '@node-libev/ev-promise'
import { settingsOf, Terminal } from './terminal.js'
import type { IOpenPty, IPtyOpenOptions } from './types.js'

function streamOf(fd: number): Duplex {
  const stream = toDuplex(fd)
  return stream.once('end', () => stream.destroy()).once('close', () => close(fd))
}

export class OpenedTerminal extends Terminal implements IOpenPty {
  readonly pid = -1
  readonly process = process.argv[0] ?? 'node'
  readonly master: Duplex
  readonly slave: Duplex

  constructor(options: IPtyOpenOptions) {
    const { size, encoding } = settingsOf(options)
    const [controller, terminal] = pty()
    configureTerminal(terminal, size)
    const master = streamOf(controller)
    super(controller, master, options)
    this.master = master.once('close', () => this.emit('close'))
    this.slave = streamOf(terminal).resume()
    if (encoding) this.slave.setEncoding(encoding)
  }

  protected get closed(): boolean {
    return this.master.destroyed
  }

  kill(): void {}

  destroy(): void {
    this.slave.destroy()
    this.master.destroy()
  }
}
