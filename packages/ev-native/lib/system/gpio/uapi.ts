// The requests and structs of <linux/gpio.h>, version 2, which came with Linux 5.10. Typed arrays keep the CPU's order
// of bytes. See https://docs.kernel.org/userspace-api/gpio/chardev.html.
import { ioctl } from '../ioctl.js'

enum Request {
  ChipInfo = 0x8044b401,
  LineInfo = 0xc100b405,
  GetLine = 0xc250b407,
  GetValues = 0xc010b40e,
  SetValues = 0xc010b40f,
}

export const Flag = {
  Used: 1,
  ActiveLow: 2,
  Input: 4,
  Output: 8,
  Rising: 16,
  Falling: 32,
  OpenDrain: 64,
  OpenSource: 128,
  PullUp: 256,
  PullDown: 512,
  NoBias: 1024,
  WallClock: 2048,
} as const

export const MOST_LINES = 64
export const MOST_QUEUED_EDGES = 1024
/** With the null byte that ends it. */
export const NAME_BYTES = 32

/** The fields of a struct, each by the offset of its first byte. */
class Struct {
  readonly bytes: Buffer

  constructor(size: number) {
    this.bytes = Buffer.alloc(size)
  }

  u32(offset: number, count = 1): Uint32Array {
    return new Uint32Array(this.bytes.buffer, offset, count)
  }

  u64(offset: number, count = 1): BigUint64Array {
    return new BigUint64Array(this.bytes.buffer, offset, count)
  }

  name(offset: number): string {
    return this.bytes.toString('utf8', offset, this.bytes.indexOf(0, offset))
  }
}

/** `struct gpiochip_info` */
export function chipInfo(chipFd: number): { name: string; label: string; lineCount: number } {
  const info = new Struct(68)
  ioctl(chipFd, Request.ChipInfo, info.bytes)
  return { name: info.name(0), label: info.name(32), lineCount: info.u32(64)[0]! }
}

/** `struct gpio_v2_line_info` */
export function lineInfo(chipFd: number, offset: number): { name: string; consumer: string; flags: number } {
  const info = new Struct(256)
  info.u32(64)[0] = offset
  ioctl(chipFd, Request.LineInfo, info.bytes)
  return { name: info.name(0), consumer: info.name(32), flags: Number(info.u64(72)[0]) }
}

/** A request's lines are numbered in the order in which they were asked for: line `n` has bit `n`. */
export function allLines(count: number): bigint {
  return (1n << BigInt(count)) - 1n
}

/** How all the lines of a request are set up. */
export interface LineConfig {
  readonly flags: number
  /** The first values of outputs. */
  readonly bits: bigint
  readonly debounceMicroseconds: number
  readonly queueSize: number
  readonly consumer: string
}

/** `struct gpio_v2_line_request`. Returns the descriptor that holds the lines. */
export function getLines(chipFd: number, offsets: readonly number[], config: LineConfig): number {
  const [CONSUMER, FLAGS, NUM_ATTRS, ATTR_ID, ATTR_VALUE, ATTR_MASK] = [256, 288, 296, 320, 328, 336]
  const [NUM_LINES, EVENT_BUFFER_SIZE, FD] = [560, 564, 588]
  const [OUTPUT_VALUES, DEBOUNCE] = [2, 3]

  const request = new Struct(592)
  request.u32(0, MOST_LINES).set(offsets)
  request.bytes.write(config.consumer, CONSUMER)
  request.u64(FLAGS)[0] = BigInt(config.flags)
  request.u32(NUM_LINES)[0] = offsets.length
  request.u32(EVENT_BUFFER_SIZE)[0] = config.queueSize
  // Outputs have first values and inputs a debounce period, so one attribute is all that a request needs.
  const output = config.flags & Flag.Output
  if (output || config.debounceMicroseconds > 0) {
    request.u32(NUM_ATTRS)[0] = 1
    request.u32(ATTR_ID)[0] = output ? OUTPUT_VALUES : DEBOUNCE
    request.u64(ATTR_MASK)[0] = allLines(offsets.length)
    if (output) request.u64(ATTR_VALUE)[0] = config.bits
    else request.u32(ATTR_VALUE)[0] = config.debounceMicroseconds
  }
  ioctl(chipFd, Request.GetLine, request.bytes)
  return request.u32(FD)[0]!
}

/** `struct gpio_v2_line_values` */
export function getValues(fd: number, mask: bigint): bigint {
  const values = BigUint64Array.of(0n, mask)
  ioctl(fd, Request.GetValues, values)
  return values[0]!
}

/** `struct gpio_v2_line_values` */
export function setValues(fd: number, mask: bigint, bits: bigint): void {
  ioctl(fd, Request.SetValues, BigUint64Array.of(bits, mask))
}

/** `struct gpio_v2_line_event` */
export interface LineEvent {
  readonly timestamp: bigint
  readonly rising: boolean
  readonly offset: number
  /** Counts the events of the whole request, from 1. */
  readonly sequence: number
  /** Counts those of the line. */
  readonly lineSequence: number
}

/** Decodes what one read of a request has given. */
export function eventsIn(bytes: Uint8Array): LineEvent[] {
  const EVENT_BYTES = 48
  const event = new Struct(EVENT_BYTES)
  const [time, fields] = [event.u64(0), event.u32(8, 4)]
  return Array.from({ length: bytes.length / EVENT_BYTES }, (_, index) => {
    event.bytes.set(bytes.subarray(index * EVENT_BYTES, (index + 1) * EVENT_BYTES))
    const rising = fields[0] === 1
    return { timestamp: time[0]!, rising, offset: fields[1]!, sequence: fields[2]!, lineSequence: fields[3]! }
  })
}
