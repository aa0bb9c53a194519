// tun: makes a network interface with the address 10.77.0.1, and plays the host 10.77.0.2 at its other end. Run it as
// root, and try `ping 10.77.0.2`. Ctrl-C ends it, and the interface goes with it.
import { chunks, close, ioctl, open, socket, write } from '@node-libev/ev-promise'

const [TUNSETIFF, IFF_TUN, IFF_NO_PI] = [0x400454ca, 0x1, 0x1000]
const [SIOCSIFFLAGS, SIOCSIFADDR, SIOCSIFDSTADDR, IFF_UP] = [0x8914, 0x8916, 0x8918, 0x1]
const [AF_INET, SOCK_DGRAM] = [2, 2]
const [ICMP, ECHO_REQUEST, ECHO_REPLY] = [1, 8, 0]

/** `struct ifreq`: the name of an interface, then flags or a `sockaddr_in`. Both begin with a 16-bit number. */
function ifreq(name: string, flagsOrFamily: number, address: number[] = []): Buffer {
  const bytes = Buffer.alloc(40)
  bytes.write(name, 0, 15)
  bytes.writeUInt16LE(flagsOrFamily, 16)
  bytes.set(address, 20)
  return bytes
}

/** The Internet checksum. */
function checksum(bytes: Buffer): number {
  let sum = bytes.reduce((total, byte, index) => total + (index % 2 ? byte : byte << 8), 0)
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16)
  return ~sum & 0xffff
}

/** The answer to an IPv4 packet that is a whole ping. */
function answerTo(packet: Buffer): Buffer | undefined {
  const isFragment = (packet.readUInt16BE(6) & 0x3fff) !== 0
  if (packet.readUInt8(0) >> 4 !== 4 || packet[9] !== ICMP || isFragment) return undefined
  const answer = Buffer.from(packet)
  const icmp = answer.subarray((packet.readUInt8(0) & 0xf) * 4)
  if (icmp.length < 8 || icmp[0] !== ECHO_REQUEST) return undefined
  // Swapping the addresses leaves the header's checksum right.
  packet.copy(answer, 12, 16, 20)
  packet.copy(answer, 16, 12, 16)
  icmp.set([ECHO_REPLY, 0, 0, 0])
  icmp.writeUInt16BE(checksum(icmp), 2)
  return answer
}

const tun = open('/dev/net/tun', 'r+')
// The kernel puts a free number in place of %d.
const request = ifreq('tun%d', IFF_TUN | IFF_NO_PI)
ioctl(tun, TUNSETIFF, request)
const name = request.toString('utf8', 0, request.indexOf(0))

// Any IP socket serves to set an interface up.
const control = socket(AF_INET, SOCK_DGRAM)
ioctl(control, SIOCSIFADDR, ifreq(name, AF_INET, [10, 77, 0, 1]))
ioctl(control, SIOCSIFDSTADDR, ifreq(name, AF_INET, [10, 77, 0, 2]))
ioctl(control, SIOCSIFFLAGS, ifreq(name, IFF_UP))
close(control)
console.log(`${name} is up`)

// Each chunk is one packet, and so is each write.
for await (const packet of chunks(tun)) {
  const answer = answerTo(packet)
  if (!answer) continue
  await write(tun, answer)
  console.log(`answered a ping of ${packet.length} bytes`)
}
