// A test file for vitest with its globals, and for Jest with ES modules.
import * as ev from '@node-libev/ev'
import * as fd from '@node-libev/ev/fd'
import * as proactor from '@node-libev/ev/proactor'
import * as testing from '@node-libev/ev/testing'
import * as native from '@node-libev/ev-native'
import * as promise from '@node-libev/ev-promise'
import * as rx from '@node-libev/ev-rx'
import * as rxjs from 'rxjs'
import suite from './suite.cjs'

const timers = globalThis.vi ?? import.meta.jest
suite({ it, expect, afterAll, timers }, { native, ev, fd, proactor, testing, promise, rx, rxjs })
