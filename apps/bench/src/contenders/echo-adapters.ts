// echo-adapters VARIANT: a TCP echo server on iterators, streams or Observables.
import { once } from 'node:events'
import { pipeline } from 'node:stream'
import * as promises from '@node-libev/ev-promise'
import { chunks, close, toReadable, toWritable, write } from '@node-libev/ev-promise'
import { fromFd, writeTo } from '@node-libev/ev-rx'
import { available, choose } from './measure.js'
import { echoOnData, ignore, serveDescriptors, serveSockets } from './server.js'

choose<() => void>({
  chunks() {
    serveDescriptors(async (fd) => {
      try {
        for await (const chunk of chunks(fd)) await write(fd, chunk)
      } catch {}
      close(fd)
    })
  },

  copy() {
    const copy = available(promises.copy)
    serveDescriptors((fd) => {
      const end = () => close(fd)
      copy(fd, fd).then(end, end)
    })
  },

  'for-await'() {
    serveSockets(async (socket) => {
      try {
        for await (const chunk of socket) if (!socket.write(chunk)) await once(socket, 'drain')
      } catch {}
    })
  },

  streams: () => serveDescriptors((fd) => pipeline(toReadable(fd), toWritable(fd), () => close(fd))),

  duplex() {
    const toDuplex = available(promises.toDuplex)
    serveDescriptors((fd) => {
      const stream = toDuplex(fd)
      pipeline(stream, stream, () => close(fd))
    })
  },

  'duplex-on-data'() {
    const toDuplex = available(promises.toDuplex)
    serveDescriptors((fd) => echoOnData(toDuplex(fd)).on('close', () => close(fd)))
  },

  pipeline: () => serveSockets((socket) => pipeline(socket, socket, ignore)),

  rx() {
    serveDescriptors((fd) => {
      const end = () => close(fd)
      fromFd(fd).pipe(writeTo(fd)).subscribe({ error: end, complete: end })
    })
  },
})()
