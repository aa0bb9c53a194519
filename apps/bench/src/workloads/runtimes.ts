// Our layers on another runtime, beside that runtime's own way.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { baseline, contender, fetched } from '../paths.js'
import { underLoad } from '../processes.js'
import { entrant, type Measure, type Workload } from '../workload.js'

const bun = join(fetched('bun'), 'bin/bun')
const LISTEN = 'Bun.listen'

function onBun(program: (home: string) => string[]): Measure | false {
  // `env` becomes Bun, which then sends no crash report.
  const quiet = ['DO_NOT_TRACK=1', 'BUN_ENABLE_CRASH_REPORTING=0']
  return (
    existsSync(bun) &&
    ((home) => underLoad(['env', ...quiet, bun, '--no-install', ...program(home)], 'load', 200, 1024))
  )
}

const proactor = onBun((home) => [contender(home, 'echo'), 'ev'])
const listen = onBun(() => [baseline('bun-echo.js')])

export const echoOnBun: Workload = {
  name: 'echo-bun',
  title: '1 KiB echo on Bun, 200 connections',
  figure: 'cpu',
  unit: 'µs per round trip',
  takesTurns: true,
  descriptors: 200,
  contenders: [entrant('proactor on Bun', 'proactor', proactor), entrant(LISTEN, 'peer', listen)],
  targets: [{ rival: LISTEN, atMost: 1.25 }],
}
