import {
  bind,
  close,
  ioctl,
  listen,
  localAddress,
  readable,
  receive,
  send,
  setSocketOption,
  socket,
  socketOption,
} from '@node-libev/ev-promise'

const [AF_INET, SOCK_DGRAM, SOL_SOCKET, SO_BROADCAST, FIONREAD] = [2, 2, 1, 6, 0x541b]
const MESSAGE = Buffer.alloc(100, 'soak')
/** More than the addon keeps memory for, so that each call maps its own. */
const LARGE = new Int32Array(8192)

/** A `sockaddr_in` of 127.0.0.2. */
function addressAt(port: number): Buffer {
  const address = Buffer.alloc(16)
  address.set(new Uint8Array(Uint16Array.of(AF_INET).buffer))
  address.set([port >> 8, port, 127, 0, 0, 2], 2)
  return address
}

function fails(call: () => unknown): boolean {
  try {
    call()
    return false
  } catch {
    return true
  }
}

/** One round of the calls that go by the kernel's numbers, some of which fail. It leaves no descriptor open. */
export async function callsByNumber(): Promise<void> {
  const server = listen({ host: '127.0.0.2', port: 0, type: 'datagram', packetInfo: true })
  const client = socket(AF_INET, SOCK_DGRAM)
  bind(client, addressAt(0))
  setSocketOption(client, SOL_SOCKET, SO_BROADCAST, 1)
  if (socketOption(client, SOL_SOCKET, SO_BROADCAST) !== 1) throw new Error('the option was not set')

  await send(client, MESSAGE, { to: addressAt(localAddress(server).port) })
  const question = await receive(server, { timeout: 10_000 })
  await send(server, MESSAGE, { to: question?.from })
  await readable(client, { timeout: 10_000 })
  ioctl(client, FIONREAD, LARGE)
  if (LARGE[0] !== MESSAGE.length) throw new Error('the answer has another size')
  if (!fails(() => ioctl(client, FIONREAD, new Uint8Array(3)))) throw new Error('the guard let a write pass')
  for (const fd of [server, client]) close(fd)
}
