// reconnect VENDOR:PRODUCT [BAUD]: prints the lines that a USB serial adapter sends, through any number of unplugs.
// Ctrl-C ends it. Without arguments, it lists the adapters.
import { close, lines, openSerial, serialPorts, sleep } from '@node-libev/ev-promise'

/** An adapter that is on its way in or out: it has no node yet, udev has not set its owner, or a prober has it open. */
const PASSING = ['ENOENT', 'ENODEV', 'ENXIO', 'EIO', 'EACCES', 'EBUSY']

const adapters = () =>
  serialPorts().flatMap(({ path, vendorId, productId }) => (vendorId ? [{ path, id: `${vendorId}:${productId}` }] : []))

async function printLines(path: string, baudRate: number): Promise<void> {
  const port = await openSerial(path, { baudRate })
  console.log(`connected to ${path}`)
  try {
    // An unplug is the end of input.
    for await (const line of lines(port)) console.log(line)
  } finally {
    close(port)
    console.log('disconnected')
  }
}

async function follow(id: string, baudRate: number): Promise<never> {
  let complaint: string | undefined
  for (; ; await sleep(500)) {
    // It may come back under another path, so look for it each time.
    const adapter = adapters().find((each) => each.id === id)
    if (!adapter) continue
    try {
      await printLines(adapter.path, baudRate)
      complaint = undefined
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException
      if (!PASSING.includes(code)) throw error
      if (message !== complaint) console.error(`${message}; trying again`)
      complaint = message
    }
  }
}

const [id, baudRate = 115200] = process.argv.slice(2)
if (id) await follow(id, Number(baudRate))
console.log('usage: reconnect VENDOR:PRODUCT [BAUD]')
for (const { id, path } of adapters()) console.log(`  ${id} ${path}`)
