// `node:fs` for the tests on Deno, whose own takes only descriptors that it opened. Tests use these four calls on the
// library's descriptors, to play the peer or to go behind the library's back.
const fs = process.getBuiltinModule('node:fs')
const { getSystemErrorName } = process.getBuiltinModule('node:util')

const transfer = { parameters: ['i32', 'buffer', 'usize'], result: 'i32' }
const { symbols: libc } = Deno.dlopen('libc.so.6', {
  close: { parameters: ['i32'], result: 'i32' },
  read: transfer,
  write: transfer,
  __errno_location: { parameters: [], result: 'pointer' },
})
const errno = new Deno.UnsafePointerView(libc.__errno_location())

function checked(result) {
  if (result >= 0) return result
  const code = getSystemErrorName(-errno.getInt32())
  throw Object.assign(new Error(code), { code })
}

const orElse =
  (own, fallback) =>
  (fd, ...rest) => {
    try {
      return own(fd, ...rest)
    } catch (error) {
      if (error.code !== 'EBADF' || !fs.existsSync(`/proc/self/fd/${fd}`)) throw error
      return fallback(fd, ...rest)
    }
  }

export const fstatSync = orElse(fs.fstatSync, (fd, options) => fs.statSync(`/proc/self/fd/${fd}`, options))
export const closeSync = orElse(fs.closeSync, (fd) => void checked(libc.close(fd)))
export const readSync = orElse(fs.readSync, (fd, bytes) => checked(libc.read(fd, bytes, BigInt(bytes.length))))
export const writeSync = orElse(fs.writeSync, (fd, data) => {
  const bytes = Buffer.from(data)
  return checked(libc.write(fd, bytes, BigInt(bytes.length)))
})

// biome-ignore lint/style/useNodejsImportProtocol: `node:fs` is this file
export * from 'fs'
export default { ...fs, fstatSync, closeSync, readSync, writeSync }
