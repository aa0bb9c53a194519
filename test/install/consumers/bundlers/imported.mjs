import { Loop } from '@node-libev/ev'
import { defaultLoop } from '@node-libev/ev-native'
import { close, pipe, read, write } from '@node-libev/ev-promise'
import { timer } from '@node-libev/ev-rx'
import { Observable } from 'rxjs'
import required from './required.cjs'

const [from, to] = pipe()
const source = timer(1)
source.subscribe(() => write(to, 'bundled'))
read(from).then((bytes) => {
  close(from)
  close(to)
  const shared = [Loop.default().handle === defaultLoop(), required.Loop === Loop, source instanceof Observable]
  console.log(String(bytes), ...shared)
})
