import { once } from 'node:events'
import { connect } from 'node:net'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { describe, expect, it } from 'vitest'
import { defer, outputOf, root, start } from '#support'

const example = (...args) => start([process.execPath, join(root, 'apps/examples/dist/main.js'), ...args])

describe('the chat', () => {
  it('passes lines between its client and node:net, drops an endless line, and says goodbye on SIGTERM', async () => {
    const server = example('chat-server')
    const [, port] = await server.until(/port (\d+)\n/)
    const client = example('chat-client', port)
    await client.until(/guest 1 has joined\n/)
    const [peer, rude] = [connect(port, '127.0.0.1'), connect(port, '127.0.0.1').on('error', () => {})]
    defer(() => peer.destroy())
    const heard = []
    const reader = createInterface(peer).on('line', (line) => heard.push(line))
    await client.until(/guest 3 has joined\n/)
    rude.resume().write('x'.repeat(5000))
    await server.until(/more than 4096 bytes/)

    const many = Array.from({ length: 3000 }, (_, index) => `${index} °C`)
    peer.write(`${many.join('\r\n')}\r\n`)
    await client.until(/2999 °C\n/)
    client.child.stdin.write('hello\n')
    while (heard.at(-1) !== 'guest 1: hello') await once(reader, 'line')
    server.child.kill('SIGTERM')
    await once(reader, 'close')
    expect(heard.slice(-2)).toEqual(['guest 1: hello', 'goodbye'])
    expect((await outputOf(client.ended)).split('\n').slice(3)).toEqual([
      ...many.map((line) => `guest 2: ${line}`),
      'goodbye',
    ])
    expect(await server.ended).toMatchObject({ code: 0 })
  })
})

describe('modem', () => {
  it('goes on after a command that gets no answer', async () => {
    expect((await outputOf(example('modem').ended)).split('\n')).toEqual([
      'AT -> OK',
      'AT+COPS=? -> (no answer)',
      'AT+CSQ -> +CSQ: 21,0, OK',
      'AT+TEA -> ERROR',
    ])
  })
})
