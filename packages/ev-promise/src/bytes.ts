import { types } from 'node:util'
import { invalidType } from '@node-libev/ev/errors'

/** @internal */
export function bytesOf(data: Uint8Array | string): Uint8Array {
  if (types.isUint8Array(data)) return data
  if (typeof data === 'string') return Buffer.from(data)
  throw invalidType('bytes', 'a Buffer, a Uint8Array or a string', data)
}
