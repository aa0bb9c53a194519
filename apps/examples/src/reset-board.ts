// reset-board DEVICE [BAUD [COMMAND...]]: resets a board such as an Arduino, waits for its first line, then sends each
// command and prints the answer. Without a device, it lists the ports.
import { close, discard, openSerial, readLine, serialPorts, setModemLines, sleep, write } from '@node-libev/ev-promise'

/** The board's reset pin hangs on DTR by a capacitor, so it gets a pulse when DTR is asserted. */
async function reset(port: number): Promise<void> {
  setModemLines(port, { dtr: false, rts: false })
  await sleep(100)
  // Whatever it has said so far is from before the reset.
  discard(port, 'input')
  setModemLines(port, { dtr: true, rts: true })
}

async function nextLine(port: number): Promise<string> {
  // A boot loader takes a second or two to start the program.
  const line = await readLine(port, { timeout: 10_000 })
  if (line === null) throw new Error('the board was unplugged')
  return line
}

const [path, baudRate = 115200, ...commands] = process.argv.slice(2)
if (path) {
  const port = await openSerial(path, { baudRate: Number(baudRate) })
  try {
    await reset(port)
    console.log(await nextLine(port))
    for (const command of commands) {
      await write(port, `${command}\n`)
      console.log(`${command} -> ${await nextLine(port)}`)
    }
  } finally {
    close(port)
  }
} else {
  console.log('usage: reset-board DEVICE [BAUD [COMMAND...]]')
  for (const { path, product = '' } of serialPorts()) console.log(`  ${path} ${product}`)
}
