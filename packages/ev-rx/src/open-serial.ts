import type { PathLike } from 'node:fs'
import { Io, READ } from '@node-libev/ev'
import { checkObject } from '@node-libev/ev/errors'
import { SerialOpening, type SerialSettings } from '@node-libev/ev/internal'
import { defer, type Observable } from 'rxjs'
import { configure, observe, SOURCE_OPTIONS, type SourceOptions } from './observe.js'

/** The settings of the port, and the options of the source. */
export interface OpenSerialOptions extends SerialSettings, SourceOptions {}

/**
 * Opens a serial port for each subscription, emits its descriptor and completes. The descriptor is yours to close.
 * Unless `settings` say otherwise, the port is locked and raw, at 9600 baud with 8 data bits, no parity, 1 stop bit and
 * no flow control, and it ignores the carrier. Input from before is dropped. A port in use is the error `EBUSY`.
 *
 * @example
 * openSerial('/dev/ttyUSB0').pipe(concatMap((port) => fromFd(port).pipe(finalize(() => close(port)))))
 */
export function openSerial(path: PathLike, settings: OpenSerialOptions = {}): Observable<number> {
  return defer(() => {
    let opening: SerialOpening
    return observe<number, Io>(
      checkObject('settings', settings),
      (loop, subscriber) => {
        // First, so that a bad option leaves the port untouched.
        const watcher = configure(new Io(loop), settings)
        opening = new SerialOpening(path, settings, SOURCE_OPTIONS)
        subscriber.add(() => opening.close())
        return watcher.start(opening.fd, READ)
      },
      (subscriber, watcher) => {
        const port = opening.finish()
        if (port === undefined) return
        watcher.stop()
        subscriber.next(port)
      },
    )
  })
}
