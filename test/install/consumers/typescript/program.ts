import { Loop, Timer } from '@node-libev/ev'
import { failureOf } from '@node-libev/ev/errors'
import * as fd from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { TestClock } from '@node-libev/ev/testing'
import { isActive } from '@node-libev/ev-native'
import { READ } from '@node-libev/ev-native/constants'
import { checkTime } from '@node-libev/ev-native/errors'
import { pipe } from '@node-libev/ev-native/fd'
import { read, sleep, write } from '@node-libev/ev-promise'
import { timer } from '@node-libev/ev-rx'
import { firstValueFrom } from 'rxjs'

export const loop = Loop.default()

export function wrongCalls(): void {
  // @ts-expect-error
  new Timer().start('soon')
  // @ts-expect-error
  new Timer().set({ tick() {} }, 'tock')
  // @ts-expect-error
  isActive(loop)
}

async function main(): Promise<void> {
  const [from, to] = pipe()
  await write(to, 'compiled')
  const bytes: Buffer | null = await read(from)
  const count: number = await firstValueFrom(timer(1))
  await sleep(checkTime('ms', READ), { loop })
  fd.close(from)
  const idle = new Timer().set({ tick() {} }, 'tick')
  console.log(String(bytes), count, isActive(idle), [Proactor, TestClock, failureOf].length)
}

void main()
