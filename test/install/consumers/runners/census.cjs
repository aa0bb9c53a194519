// Counts what a test file could leave behind in its process.
const { channel } = require('node:diagnostics_channel')
const { readdirSync } = require('node:fs')
const { runInThisContext } = require('node:vm')

exports.census = () => {
  const real = runInThisContext('process')
  return {
    addons: real.dlopen.addons,
    descriptors: readdirSync('/proc/self/fd').length,
    handles: real.report.getReport().libuv.length,
    listeners: real.eventNames().flatMap((name) => real.listeners(name)).length,
    subscribers: channel('child_process')._subscribers?.length ?? 0,
  }
}
