import type { PathLike } from 'node:fs'
import { Io, READ } from '@node-libev/ev'
import { checkObject } from '@node-libev/ev/errors'
import { SerialOpening, type SerialSettings } from '@node-libev/ev/internal'
import { WAIT_OPTIONS } from './options.js'
import { Wait, type WaitOptions } from './wait.js'

/** The settings of the port, and the options of the wait for it. */
export interface OpenSerialOptions extends SerialSettings, WaitOptions {}

/**
 * Opens a serial port, and resolves with its descriptor, which is yours to close. Unless `settings` say otherwise, the
 * port is locked and raw, at 9600 baud with 8 data bits, no parity, 1 stop bit and no flow control, and it ignores the
 * carrier. That holds whatever the last program left, and input from before is dropped.
 *
 * It rejects with `EBUSY` if the port is in use, and with an error that names a setting which the port does not take.
 *
 * @example
 * const port = await openSerial('/dev/ttyUSB0', { baudRate: 115200 })
 */
export async function openSerial(path: PathLike, settings: OpenSerialOptions = {}): Promise<number> {
  return new Wait<number>(checkObject('settings', settings), (wait) => {
    const opening = new SerialOpening(path, settings, WAIT_OPTIONS)
    wait.subject = String(path)
    wait.onEnd = () => opening.close()
    const finish = () => {
      const port = opening.finish()
      if (port !== undefined) wait.resolve(port)
    }
    wait.watch(new Io(wait.loop), finish).start(opening.fd, READ)
  }).named('openSerial').promise
}
