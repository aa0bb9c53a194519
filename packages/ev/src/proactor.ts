export type { Address } from './fd.js'
export type { Connection } from './proactor/connection.js'
export type { Limit, OperationType, Result } from './proactor/operation.js'
export { type GcStats, Proactor, type ProactorOptions } from './proactor/proactor.js'
