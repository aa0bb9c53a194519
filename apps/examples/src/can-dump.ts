// can-dump [INTERFACE]: prints the frames of a CAN bus, by default can0, in the form that `cansend` takes. The numbers
// and structs are those of <linux/can.h>. Ctrl-C ends it.
import { bind, chunks, ioctl, setSocketOption, socket, write } from '@node-libev/ev-promise'

const [AF_CAN, SOCK_RAW, CAN_RAW] = [29, 3, 1]
const [SOL_CAN_RAW, CAN_RAW_FD_FRAMES] = [101, 5]
const SIOCGIFINDEX = 0x8933
const [EXTENDED, REMOTE, ID_BITS] = [0x80000000, 0x40000000, 0x1fffffff]
const CLASSIC_FRAME_BYTES = 16

/** `struct can_frame`, or the longer `struct canfd_frame`. */
function textOf(frame: Buffer): string {
  const id = frame.readUInt32LE(0)
  const name = (id & ID_BITS).toString(16).padStart(id & EXTENDED ? 8 : 3, '0')
  const data = frame.toString('hex', 8, 8 + frame.readUInt8(4))
  if (frame.length > CLASSIC_FRAME_BYTES) return `${name}##${frame.readUInt8(5).toString(16)}${data}`.toUpperCase()
  return `${name}#${id & REMOTE ? 'R' : data}`.toUpperCase()
}

const name = process.argv[2] ?? 'can0'
const bus = socket(AF_CAN, SOCK_RAW, CAN_RAW)
setSocketOption(bus, SOL_CAN_RAW, CAN_RAW_FD_FRAMES, 1)

// struct ifreq: a name goes in, and the interface's index comes back.
const request = Buffer.alloc(40)
request.write(name, 0, 15)
ioctl(bus, SIOCGIFINDEX, request)

// struct sockaddr_can
const address = Buffer.alloc(24)
address.writeUInt16LE(AF_CAN, 0)
address.writeInt32LE(request.readInt32LE(16), 4)
bind(bus, address)
console.error(`listening on ${name}`)

for await (const frame of chunks(bus)) await write(1, `${textOf(frame)}\n`)
