// button BUTTON LED [CHIP]: each press of a button turns an LED on or off. The lines are names or numbers, as
// `gpioinfo` lists them; on a Raspberry Pi, try `button GPIO17 GPIO27`. The button goes between its pin and ground.
// Ctrl-C ends it.
import { gpioEdges, requestGpio, signalled } from '@node-libev/ev-promise'

const [buttonLine, ledLine, chip] = process.argv.slice(2).map((word) => (/^\d+$/.test(word) ? Number(word) : word))
if (buttonLine === undefined || ledLine === undefined) {
  console.error('usage: button BUTTON LED [CHIP]')
  process.exit(2)
}

// With activeLow, a press reads as 1 and is a rising edge.
const button = requestGpio(buttonLine, { chip, bias: 'pull-up', activeLow: true, debounceMs: 10, edges: 'rising' })
const led = requestGpio(ledLine, { chip, direction: 'output' })

const stop = new AbortController()
signalled('SIGINT').then(() => stop.abort())
console.log('press the button')

try {
  let on = false
  for await (const { missed } of gpioEdges(button, { signal: stop.signal })) {
    if (missed > 0) console.log(`missed ${missed} presses`)
    on = !on
    led.write(on)
    console.log(on ? 'on' : 'off')
  }
} catch (error) {
  if (!stop.signal.aborted) throw error
} finally {
  // Many chips keep the last value of a line that is given back.
  led.write(0)
  led.close()
  button.close()
}
