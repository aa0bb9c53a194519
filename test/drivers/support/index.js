import './guard.js'

export * from './hardware.js'
export * from './programs.js'
