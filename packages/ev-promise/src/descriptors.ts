// What a script needs of `@node-libev/ev/fd`, so that it imports one package.
export { close, pipe, pty, socketpair } from '@node-libev/ev/fd'
