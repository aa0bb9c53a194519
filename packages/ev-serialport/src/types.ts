/// <reference types="node" preserve="true" />
// The types that `serialport` and programs for it import from a binding.

/** Which port to open, and how. */
export interface OpenOptions {
  /** Such as `/dev/ttyUSB0`. */
  path: string
  /** In bits per second. */
  baudRate: number
  /** By default 8. */
  dataBits?: 5 | 6 | 7 | 8
  /** Whether to take an exclusive `flock`, and fail if another has one. By default true. */
  lock?: boolean
  /** By default 1. Linux has no 1.5. */
  stopBits?: 1 | 1.5 | 2
  /** By default `'none'`. */
  parity?: string
  /** Flow control by RTS and CTS. Like the next three, it is off by default. */
  rtscts?: boolean
  /** Whether an XOFF from the device holds our output, until an XON. */
  xon?: boolean
  /** Whether we send XOFF when our input is filling up. */
  xoff?: boolean
  /** Whether any byte counts as an XON. */
  xany?: boolean
  /** Whether closing drops DTR and RTS. By default true. */
  hupcl?: boolean
}

/** The same, with what only Linux has. */
export interface LinuxOpenOptions extends OpenOptions {
  /** By default `'none'`. */
  parity?: 'none' | 'even' | 'odd'
  /** How many bytes must have come before a waiting read wakes, if `vtime` is 0. By default 1. */
  vmin?: number
  /** The `VTIME` of termios, in tenths of a second. By default 0. */
  vtime?: number
}

/** What can change while a port is open. */
export interface UpdateOptions {
  /** In bits per second. */
  baudRate: number
}

/** The state of the outputs. One that is left out is turned off. */
export interface SetOptions {
  /** Holds the line in a break. */
  brk?: boolean
  /** An input, so this has no effect. */
  cts?: boolean
  /** An input, so this has no effect. */
  dsr?: boolean
  /** Data Terminal Ready. */
  dtr?: boolean
  /** Request To Send. */
  rts?: boolean
}

/** The same, with what only Linux has. */
export interface LinuxSetOptions extends SetOptions {
  /** Asks the driver to pass on each byte at once. One that cannot ignores it. */
  lowLatency?: boolean
}

/** The state of the inputs. */
export interface PortStatus {
  /** Clear To Send. */
  cts: boolean
  /** Data Set Ready. */
  dsr: boolean
  /** Data Carrier Detect. */
  dcd: boolean
}

/** The same, with what only Linux has. */
export interface LinuxPortStatus extends PortStatus {
  /** Whether the driver passes on each byte at once. */
  lowLatency: boolean
}

/** A port of this machine. All but the path is for USB. */
export interface PortInfo {
  /** What to open. */
  path: string
  /** The maker's name. */
  manufacturer: string | undefined
  /** The device's serial number. */
  serialNumber: string | undefined
  /** Its name in `/dev/serial/by-id`. */
  pnpId: string | undefined
  /** Undefined on Linux. */
  locationId: string | undefined
  /** Four hexadecimal digits. */
  productId: string | undefined
  /** Four hexadecimal digits. */
  vendorId: string | undefined
}

/** How an operation of a binding fails. */
export interface BindingsErrorInterface extends Error {
  /** True if the port was closed under it. */
  canceled?: boolean
}

/** An open port of any binding. */
export interface BindingPortInterface {
  /** What it was opened with, defaults included. */
  readonly openOptions: Required<OpenOptions>
  /** False from the call of `close`. */
  isOpen: boolean
  /** Closes the port. A read or write that waits fails with `canceled`. */
  close(): Promise<void>
  /** Waits for input, and puts from 1 to `length` bytes at `offset`. */
  read(buffer: Buffer, offset: number, length: number): Promise<{ buffer: Buffer; bytesRead: number }>
  /** Resolves when the kernel has all of the bytes. */
  write(buffer: Buffer): Promise<void>
  /** Changes the rate. */
  update(options: UpdateOptions): Promise<void>
  /** Sets the outputs. */
  set(options: SetOptions): Promise<void>
  /** Reads the inputs. */
  get(): Promise<PortStatus>
  /** The rate that the driver reports. */
  getBaudRate(): Promise<{ baudRate: number }>
  /** Drops the input that has not been read, and the output that has not been sent. */
  flush(): Promise<void>
  /** Resolves when all that was written has left the port. */
  drain(): Promise<void>
}

/** What `@serialport/stream` takes as its `binding`. */
export interface BindingInterface<
  Port extends BindingPortInterface = BindingPortInterface,
  Options extends OpenOptions = OpenOptions,
  Info extends PortInfo = PortInfo,
> {
  /** The ports of this machine. */
  list(): Promise<Info[]>
  /** Opens one. */
  open(options: Options): Promise<Port>
}

/** The options that a binding's `open` takes. */
export type OpenOptionsFromBinding<Binding> = Binding extends { open(options: infer Options): unknown }
  ? Options
  : never

/** What a binding's `open` resolves with. */
export type PortInterfaceFromBinding<Binding> = Binding extends { open(options: never): Promise<infer Port> }
  ? Port
  : never

/** What a binding's `list` tells of each port. */
export type PortInfoFromBinding<Binding> = Binding extends { list(): Promise<(infer Info)[]> } ? Info : never
