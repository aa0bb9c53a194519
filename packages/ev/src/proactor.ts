export type { Address } from './fd.js'
export type { Connection } from './proactor/connection.js'
export { type GcStats, Proactor, type ProactorOptions } from './proactor/proactor.js'
export type { Limit, OperationType, Result } from './proactor/result.js'
