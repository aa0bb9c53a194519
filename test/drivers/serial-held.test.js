// Output that flow control holds back holds up nothing else. The kernel would wait 30 s for it.
import './support/index.js'
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { closeSync, readFileSync } from 'node:fs'
import { open as openHandle } from 'node:fs/promises'
import { test } from 'node:test'
import { Worker } from 'node:worker_threads'
import { Proactor } from '../../packages/ev/dist/proactor.js'
import * as ev from '../../packages/ev-promise/dist/index.js'
import { NULL_MODEM, run, start, until } from './support/index.js'
import { hold, nullModem, opened, queuedOutput, resume } from './support/serial.js'

const [NEAR, FAR] = NULL_MODEM
const SOFTWARE = { flowControl: 'software' }
const PROMPT_MS = 10_000
const LIBRARY = new URL('../../packages/ev-promise/dist/index.js', import.meta.url)

async function promptly(work) {
  const started = performance.now()
  const result = await work()
  const took = performance.now() - started
  assert(took < PROMPT_MS, `it took ${took} ms`)
  return result
}

/** A port with the output `held` in it. */
async function heldPort(t) {
  const [near, far] = [await ev.openSerial(NEAR, SOFTWARE), await opened(t, FAR)]
  await hold(near, far)
  await ev.write(near, 'held')
  assert.equal(queuedOutput(near), 4)
  return { near, far }
}

async function delivers(far) {
  await resume(far)
  assert.equal(String(await ev.readFull(far, 4, { timeout: PROMPT_MS })), 'held')
}

const WAYS_TO_CLOSE = {
  'the port': (port) => ev.close(port),
  'a duplicate': (port) => {
    const copy = ev.duplicate(port)
    ev.close(port)
    ev.close(copy)
  },
  'a FileHandle': async (port) => {
    const handle = await openHandle(NEAR, 'r+')
    ev.close(port)
    // By then the first descriptor has stopped lingering, since another is open.
    await ev.sleep(1200)
    ev.close(handle)
    await ev.sleep(50)
  },
  'a proactor': (port) => {
    const proactor = new Proactor()
    proactor.adopt(port)
    proactor.close()
  },
}

for (const [name, close] of Object.entries(WAYS_TO_CLOSE)) {
  test(`closing ${name} last, and opening again, neither waits nor loses a byte`, async (t) => {
    const { near, far } = await heldPort(t)
    await promptly(async () => {
      await close(near)
      ev.close(ev.open(NEAR, 'r+'))
      await opened(t, NEAR, SOFTWARE)
    })
    await delivers(far)
  })
}

test('a port that was closed sends its output when it may, and is then free', async (t) => {
  const { near, far } = await heldPort(t)
  ev.close(near)
  await delivers(far)
  await until(async () => (await start(t, ['picocom', '--exit', NEAR]).ended).code === 0, 20)
})

test('output that is still held 30 s after the close is dropped, and the port is free', async (t) => {
  const { near, far } = await heldPort(t)
  const closedAt = performance.now()
  ev.close(near)
  const isOpen = () => run('sh', '-c', `ls -l /proc/${process.pid}/fd || true`).includes(NEAR)
  await ev.sleep(29_000)
  await until(() => !isOpen())
  assert(performance.now() - closedAt >= 30_000)
  const port = await promptly(() => opened(t, NEAR))
  await ev.write(port, 'next')
  assert.equal(String(await ev.readFull(far, 4)), 'next')
})

test('a break does not wait for the output, and discard drops it', async (t) => {
  const { near, far } = await nullModem(t, SOFTWARE)
  await hold(near, far)
  await ev.write(near, 'dropped')
  assert.throws(() => ev.setBreak(near, true), { code: 'EBUSY', message: /drain or discard/ })
  ev.discard(near, 'output')
  await ev.write(near, 'held')
  await delivers(far)
})

/** The source of a program that leaves output in a held port, and then does `last`. */
const leavingOutput = (last) => `
  const ev = await import('${LIBRARY}')
  const port = await ev.openSerial('${NEAR}', { flowControl: 'software' })
  console.log('open')
  await ev.readFull(port, 1)
  await ev.write(port, 'held')
  console.log('written')
  ${last}`

async function programWithHeldOutput(t, last) {
  const far = await opened(t, FAR)
  const program = start(t, [process.execPath, '--input-type=module', '-e', leavingOutput(last)])
  await program.until(/open/)
  await ev.write(far, '\x13.')
  await program.until(/written/)
  return { far, program }
}

for (const last of ['ev.close(port); process.exit()', 'ev.duplicate(port); process.exit()', '']) {
  test(`a process ends promptly after ${last || 'its last statement'}`, async (t) => {
    const { program } = await programWithHeldOutput(t, last)
    assert.equal((await promptly(() => program.ended)).code, 0)
  })
}

test('a process that has closed its port stays for the output, and runs its timers', async (t) => {
  const { far, program } = await programWithHeldOutput(
    t,
    "ev.close(port); setTimeout(console.log, 1000, 'timer').unref()",
  )
  await program.until(/timer/)
  await delivers(far)
  assert.equal((await promptly(() => program.ended)).code, 0)
})

test('the end of a process drops no output of another that has the port open', async (t) => {
  const shared = await opened(t, NEAR, { ...SOFTWARE, lock: false })
  const { far, program } = await programWithHeldOutput(t, 'process.exit()')
  await promptly(() => program.ended)
  assert.equal(queuedOutput(shared), 4)
  await delivers(far)
})

test('a worker ends promptly, and its output is still sent', async (t) => {
  const far = await opened(t, FAR)
  const source = leavingOutput('await ev.read(port)').replaceAll('console.log', 'parentPort.postMessage')
  const module = `import { parentPort } from 'node:worker_threads'\n${source}`
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(module)}`))
  await once(worker, 'message')
  await Promise.all([once(worker, 'message'), ev.write(far, '\x13.')])
  await promptly(() => worker.terminate())
  await delivers(far)
})

test('openSerial leaves the thread free while another program is closing the port', async (t) => {
  const { near, far } = await heldPort(t)
  const other = start(t, ['sh', '-c', 'read line'], { stdio: ['pipe', 'pipe', 'pipe', near] })
  // Our own descriptor has to go first, and without lingering.
  closeSync(near)
  other.child.stdin.end()
  await until(() => readFileSync(`/proc/${other.child.pid}/wchan`, 'utf8') === 'tty_wait_until_sent')
  await promptly(() => assert.rejects(ev.openSerial(NEAR, { timeout: 300 }), { code: 'ETIMEDOUT' }))
  const exiting = `const ev = await import('${LIBRARY}'); ev.openSerial('${NEAR}'); setTimeout(process.exit, 300)`
  const { ended } = start(t, [process.execPath, '--input-type=module', '-e', exiting])
  assert.equal((await ended).code, 0)
  assert.equal(other.child.exitCode, null)
  const again = opened(t, NEAR)
  await delivers(far)
  await again
})
