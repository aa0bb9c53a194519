/// <reference types="node" preserve="true" />
import { Buffer } from 'node:buffer'
import { calls } from '../addon.js'
import { type Descriptor, descriptorNumber } from '../descriptor.js'
import { checkInteger, checkObject } from '../errors.js'
import { takeReadAhead } from '../read-ahead.js'
import { Condition, conditionsOf, type DescriptorKind, kindOf, nextMessageSize } from '../readiness.js'
import { checkedOrBlocked, sharedResult } from '../results.js'
import { AddressReader, type UdpPeer, type UnixAddress } from './address.js'
import { MOST_FDS } from './send-message.js'

interface Calls {
  readonly envelopeBytes: number
  /** Puts an envelope in `room` and the bytes after it, and answers in `sharedResult`. */
  receiveMessage(fd: number, room: Uint8Array, maxBytes: number, maxFds: number): void
}

const { receiveMessage: sysReceiveMessage, envelopeBytes } = calls<Calls>()

/**
 * One datagram or seqpacket message, or the next bytes of a stream socket. For a socket of another family than IP and
 * Unix, `Sender` is `Buffer`: the bytes of a `sockaddr`, as `bind` takes them.
 */
export interface Message<Sender = UdpPeer | UnixAddress> {
  /** Yours to keep. An empty message is not the end of input. */
  bytes: Buffer
  /** The sender, good as the `to` of an answer. Undefined for TCP, and for a Unix socket that has no name. */
  from: Sender | undefined
  /** The descriptors that were passed. They are close-on-exec, and yours to close. */
  fds: number[]
  /** Whether bytes or descriptors were dropped: those past a limit, or descriptors that the process had no room for. */
  truncated: boolean
}

/** How much of a message to take. */
export interface ReceiveMessageOptions {
  /** By default 256 KiB, which is more than a socket sends unless its `sendBufferSize` was raised. */
  maxBytes?: number | undefined
  /** By default 253, the most that a message can have. With 0, no sender can make you hold descriptors. */
  maxFds?: number | undefined
}

/** The same, checked. */
export interface MessageLimits {
  readonly maxBytes: number
  readonly maxFds: number
}

const USUAL: MessageLimits = { maxBytes: 256 * 1024, maxFds: MOST_FDS }
/** The kernel can allocate no datagram that comes near. */
const MOST_BYTES = 16 * 1024 * 1024

/** The words of `Envelope` in receive_message.cc that follow the two addresses. */
enum Word {
  FromSize,
  ViaSize,
  Truncated,
  FdCount,
  Fds,
}

/** Where each message arrives, to be copied out at its true size. */
class Room {
  readonly memory: ArrayBuffer
  readonly all: Buffer
  readonly from: AddressReader
  readonly via: AddressReader
  readonly words: Int32Array

  constructor(readonly capacity: number) {
    const memory = new ArrayBuffer(envelopeBytes + capacity)
    this.memory = memory
    this.all = Buffer.from(memory)
    this.from = new AddressReader(memory)
    this.via = new AddressReader(memory, AddressReader.BYTES)
    this.words = new Int32Array(memory, 2 * AddressReader.BYTES, Word.Fds + MOST_FDS)
  }

  sender(): UdpPeer | UnixAddress | Buffer | undefined {
    const sender = this.from.read(this.words[Word.FromSize]!)
    const viaSize = this.words[Word.ViaSize]!
    if (viaSize === 0 || sender === undefined) return sender
    const { host, port } = sender as UdpPeer
    return { host, port, via: (this.via.read(viaSize) as UdpPeer).host }
  }
}

let room: Room | undefined

/** Checks the options of a receive. */
export function limitsOf(options: ReceiveMessageOptions | undefined): MessageLimits {
  if (options === undefined) return USUAL
  const { maxBytes = USUAL.maxBytes, maxFds = USUAL.maxFds } = checkObject('options', options)
  return {
    maxBytes: Math.min(checkInteger('maxBytes', maxBytes, 1, 0x7fffffff), MOST_BYTES),
    maxFds: checkInteger('maxFds', maxFds, 0, MOST_FDS),
  }
}

/** {@link receiveMessage}, with arguments that have been checked. */
export function receiveNow<Sender = UdpPeer | UnixAddress>(
  fd: number,
  kind: DescriptorKind,
  { maxBytes, maxFds }: MessageLimits,
): Message<Sender> | null | undefined {
  const ahead = takeReadAhead(fd, maxBytes)
  if (ahead) return { bytes: ahead, from: undefined, fds: [], truncated: false }
  if (kind === 'packet') {
    // Once it has been taken, nothing tells an empty packet from the end.
    const expected = nextMessageSize(fd)
    if (expected === null) return null
    if (expected < 0) return undefined
  }
  if (room === undefined || room.capacity < maxBytes) room = new Room(Math.max(maxBytes, USUAL.maxBytes))
  const { all, words } = room
  sysReceiveMessage(fd, all, maxBytes, maxFds)
  const size = checkedOrBlocked(fd, sharedResult[0]!, 'recvmsg')
  if (size < 0) return undefined
  if (size === 0 && kind === 'stream') return null

  const bytes = Buffer.allocUnsafe(size)
  bytes.set(new Uint8Array(room.memory, envelopeBytes, size))
  const fds: number[] = []
  for (let index = 0; index < words[Word.FdCount]!; index++) fds.push(words[Word.Fds + index]!)
  const from = room.sender() as Sender | undefined
  return { bytes, from, fds, truncated: words[Word.Truncated] !== 0 }
}

/** Takes one message. Null at the end of input; undefined where it would block, even on a blocking socket. */
export function receiveMessage<Sender = UdpPeer | UnixAddress>(
  fd: Descriptor,
  options?: ReceiveMessageOptions,
): Message<Sender> | null | undefined {
  const number = descriptorNumber(fd)
  const limits = limitsOf(options)
  const kind = kindOf(number)
  const message = receiveNow<Sender>(number, kind, limits)
  if (message !== undefined || kind !== 'datagram' || !(conditionsOf(number) & Condition.InputEnded)) return message
  // A datagram socket that has been shut down goes on answering EAGAIN.
  return receiveNow<Sender>(number, kind, limits) ?? null
}
