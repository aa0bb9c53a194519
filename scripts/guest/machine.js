// The emulated machine. test/drivers/support/hardware.js is its other side.
import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { environmentOf, fetchEmulator } from './downloads.js'
import { kernel } from './kernel.js'

/** Two character devices, of which each receives what the other sends. */
const cable = (one, other) => [
  ['-chardev', `socket,id=${one},path=${one}.socket,server=on,wait=off`],
  ['-chardev', `socket,id=${other},path=${one}.socket`],
]

const HARDWARE = [
  ['-machine', 'pc', '-accel', 'tcg', '-cpu', 'Nehalem', '-m', '1024', '-nodefaults', '-no-reboot'],
  ['-nic', 'none', '-display', 'none'],
  // ttyS0, the console.
  ['-chardev', 'stdio,id=console,signal=off', '-device', 'isa-serial,chardev=console,index=0'],
  // ttyS1 and ttyS2, a null modem. Each needs an interrupt of its own.
  cable('near', 'far'),
  ['-device', 'isa-serial,chardev=near,index=1,irq=3', '-device', 'isa-serial,chardev=far,index=2,irq=5'],
  // ttyS3, by which the guest asks the emulator to plug and unplug.
  cable('monitor', 'control'),
  ['-mon', 'monitor,mode=control', '-device', 'isa-serial,chardev=control,index=3,irq=7'],
  // ttyS4, the far end of the USB adapter's cable.
  cable('adapter', 'board'),
  ['-device', 'qemu-xhci', '-device', 'pci-serial,chardev=board'],
].flat(2)

/** Boots `image` with `args` for its first process. The console is the child's stdout, and sockets go in `work`. */
export function boot(image, args, work) {
  const emulator = fetchEmulator()
  const firmware = ['qemu', 'seabios'].flatMap((name) => ['-L', join(emulator, 'usr/share', name)])
  const options = 'console=ttyS0 loglevel=3 panic=-1 8250.nr_uarts=8 mitigations=off no_timer_check tsc=reliable'
  const commandLine = `${options} node_libev.guest=1 -- ${args.join(' ')}`
  const system = ['-kernel', kernel().image, '-initrd', image, '-append', commandLine]
  return spawn(join(emulator, 'usr/bin/qemu-system-x86_64'), [...firmware, ...HARDWARE, ...system], {
    cwd: work,
    env: { ...environmentOf(emulator), QEMU_MODULE_DIR: join(emulator, 'usr/lib/x86_64-linux-gnu/qemu') },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
}
