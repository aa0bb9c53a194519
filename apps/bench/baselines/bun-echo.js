// An echo server on Bun's own TCP API. Prints its port, and serves until it is killed.

/** @param {{ data: Buffer | undefined, write(bytes: Buffer): number }} socket @param {Buffer} bytes */
function send(socket, bytes) {
  const sent = Math.max(0, socket.write(bytes))
  socket.data = sent < bytes.length ? Buffer.from(bytes.subarray(sent)) : undefined
}

const server = Bun.listen({
  hostname: '127.0.0.1',
  port: 0,
  socket: {
    open: (socket) => socket.setNoDelay(true),
    data: (socket, bytes) => send(socket, socket.data ? Buffer.concat([socket.data, bytes]) : bytes),
    drain: (socket) => socket.data && send(socket, socket.data),
    error() {},
  },
})
console.log(JSON.stringify({ port: server.port }))
