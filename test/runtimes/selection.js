// What runs on Bun and Deno. Add a new file of tests of the public API here, once it passes on both.
export const RUNTIME = ['bun', 'deno'].find((name) => name in process.versions)

// Left out are the long random and load tests, and those that inject failures or try the addon's own guards.
const BY_FOLDER = {
  'ev/test': [
    'attached',
    'child',
    'child-status',
    'embed',
    'failed-spawn',
    'io',
    'loop',
    'periodic',
    'proactor',
    'proactor-bursts',
    'signal',
    'signal-sharing',
    'stat',
    'test-clock',
    'threads',
    'timer',
    'urgent',
    'watcher',
  ],
  'ev/test/c-interface': ['lifetime', 'watchers'],
  'ev/test/system': ['descriptors', 'drain', 'gpio', 'ioctl', 'ownership', 'serial', 'terminal', 'user-terminal'],
  'ev/test/system/sockets': ['any-family', 'endpoint', 'message', 'packet-info', 'socket'],
  'ev/test/transfers': ['engine', 'failures', 'reading', 'sharing', 'writing'],
  'ev-promise/test': [
    'copy',
    'descriptors',
    'dial',
    'duplex',
    'lines',
    'messages',
    'options',
    'signals',
    'spawn-pty',
    'stream-options',
    'streams',
    'time',
    'watchers',
  ],
  'ev-promise/test/socket': ['clients', 'socket'],
  'ev-rx/test': ['from-stat', 'messages', 'readers', 'sharing', 'sources', 'time', 'write-to'],
  'ev-pty/test': ['pty'],
  'ev-serialport/test': ['serialport'],
}

export const FILES = [
  'test/runtimes/host.test.js',
  ...Object.entries(BY_FOLDER).flatMap(([folder, names]) => names.map((name) => `packages/${folder}/${name}.test.js`)),
]
