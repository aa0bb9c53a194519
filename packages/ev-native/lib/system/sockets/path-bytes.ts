// The name of a Unix socket is any bytes. One that is not UTF-8 must still be good for an answer, so each of its
// bytes from 0x80 becomes a lone surrogate, from U+DC80, which no text has.
import { isUtf8 } from 'node:buffer'

const ESCAPE = 0xdc00
const ESCAPED_BYTE = /([\udc80-\udcff])/u

export function pathToBytes(path: string): Buffer {
  if (!ESCAPED_BYTE.test(path)) return Buffer.from(path)
  const parts = path.split(ESCAPED_BYTE)
  return Buffer.concat(
    parts.map((part, index) => Buffer.from(index % 2 ? [part.charCodeAt(0) - ESCAPE] : Buffer.from(part))),
  )
}

export function pathFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString()
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : ESCAPE + byte)))
}
