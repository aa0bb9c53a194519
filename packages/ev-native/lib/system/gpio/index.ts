export { type GpioChip, type GpioLine, type GpioLineInfo, gpioChips } from './chips.js'
export type { GpioEdge } from './edges.js'
export { type GpioRequest, requestGpio } from './request.js'
export type { GpioSettings, GpioValue } from './settings.js'
