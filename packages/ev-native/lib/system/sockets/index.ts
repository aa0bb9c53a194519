export * from './socket.js'
