import './guard.js'

export * from './clock.js'
export * from './hardware.js'
export * from './programs.js'
