// A test file for Jest as it comes.
require('./suite.cjs')(
  { it, expect, afterAll, timers: jest },
  {
    native: require('@node-libev/ev-native'),
    ev: require('@node-libev/ev'),
    fd: require('@node-libev/ev/fd'),
    proactor: require('@node-libev/ev/proactor'),
    testing: require('@node-libev/ev/testing'),
    promise: require('@node-libev/ev-promise'),
    rx: require('@node-libev/ev-rx'),
    rxjs: require('rxjs'),
  },
)
