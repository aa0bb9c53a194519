// The tests that do not run on Bun or Deno. `because` quotes the line of docs/runtimes.md that excuses them, and
// `tests` has, by file, a part of each one's title.
const BUN = ['bun']
const DENO = ['deno']
const BOTH = [...BUN, ...DENO]

export const SKIPS = [
  {
    on: DENO,
    because: "Deno hides the descriptors of its sockets, servers, terminal streams and children's streams.",
    tests: {
      proactor: ['of a dead peer are', 'takes over a net.Socket', 'refuses a socket:'],
      ownership: [
        'tty.ReadStream is',
        'net.Server is',
        'dgram.Socket is',
        'keeps a terminal raw',
        "on a net.Server's",
        'a number given up by',
      ],
      'any-family': ["on a socket of Node's"],
      'socket/socket': ['are those of a net.Socket', 'gives a socket that connects', 'sets the options of TCP'],
    },
  },
  {
    on: BUN,
    because: "Bun hides the descriptors of its children's streams.",
    tests: { ownership: ['child.stdin is', 'is refused in one line'] },
  },
  {
    on: BOTH,
    because: "Promises run after a loop's whole turn, not between its C and JavaScript callbacks.",
    tests: { 'c-interface/watchers': ['are followed by the promises'] },
  },
  {
    on: BOTH,
    because: "Starting a watcher in `'beforeExit'`, even an unreferenced one, brings that event again.",
    tests: { attached: ['although beforeExit starts'] },
  },
  {
    on: BOTH,
    because: '`Child` knows only children spawned after the import, unless given their `ChildProcess`.',
    tests: { child: ['spawned before the library was loaded'] },
  },
  {
    on: BOTH,
    because: 'Statuses may lack the core flag, and are lost if the process started with `SIGCHLD` ignored.',
    tests: { 'child-status': ['with SIGCHLD ignored'] },
  },
  {
    on: BOTH,
    because: 'Close or adopt the standard streams by number.',
    tests: { ownership: ['after adopt(process.stdin)', 'close(process.stdout)'] },
  },
  {
    on: BOTH,
    because: '`/dev/tty` is not restored after a fatal signal, or beside `node:tty`.',
    tests: {
      'user-terminal': [
        'at the end by SIGINT',
        'at the end by SIGTERM',
        'at the end by SIGSEGV',
        'stays raw through a signal',
        'where node:tty changed it',
      ],
    },
  },
  {
    on: BOTH,
    because: '`process.removeAllListeners` takes a signal from its watchers.',
    tests: { 'signal-sharing': ['whichever way the listeners'] },
  },
  {
    on: BOTH,
    because: 'If epoll refuses a `Signal`, it polls instead of throwing.',
    tests: { 'signal-sharing': ['an epoll set that is full'] },
  },
  {
    on: BOTH,
    because: "Node's `breakOnSigint`, REPL, inspector, flags and resource lists are not supported with watchers.",
    tests: {
      child: ['each of many children once'],
      'signal-sharing': [
        'breakOnSigint',
        'in the REPL',
        'prepare for its end',
        'starts the debugger',
        '--trace-sigint',
      ],
    },
  },
  {
    on: BUN,
    because: "An exception in a stream's listener is an `'unhandledRejection'`.",
    tests: { streams: ['goes on after its listener has thrown'] },
  },
  {
    on: BUN,
    because: 'An unreferenced immediate keeps Bun from sleeping.',
    tests: { attached: ["lets Node's loop sleep too"] },
  },
  {
    on: BUN,
    because: 'Bun holds a descriptor for each child.',
    tests: { 'child-status': ['all know of each child'], pty: ['has a code or a signal'] },
  },
  {
    on: BUN,
    because: "Bun's `tty` streams are file streams, which cannot be adopted once read.",
    tests: { ownership: ['keeps a terminal raw', 'a number given up by'] },
  },
  {
    on: BUN,
    because: "Bun's `net` does not pad abstract socket names.",
    tests: { 'sockets/socket': ['under a padded name'] },
  },
  {
    on: BUN,
    because: 'Changes to `process.env` do not reach C libraries.',
    tests: { periodic: ["follows the C library's clock"] },
  },
  {
    on: DENO,
    because: "Deno's `fs`, `net`, `tty` and `spawnSync` refuse descriptors that Deno did not open.",
    tests: {
      'signal-sharing': ['restores the terminal, with'],
      'transfers/engine': ['EOF character of a canonical', "a terminal's MIN", 'reports the end only where'],
      'transfers/reading': ['(canonical)', '(MIN '],
      'transfers/writing': ['(canonical)', '(MIN '],
      ioctl: ['each thread its own copy'],
    },
  },
  {
    on: DENO,
    because: 'Deno fails when a real-time signal ends a child.',
    tests: {
      'child-status': [
        'names real-time signal',
        'many that end together',
        'exit listener of a sibling',
        'in the worker that spawned it',
        'where Node alone saw it end',
        'all know of each child',
      ],
      pty: ['has a code or a signal'],
      'ev-promise/test/watchers': ['gives a real-time signal'],
    },
  },
  {
    on: DENO,
    because: "`child.kill` sends only a child's first signal; use `process.kill`.",
    tests: { child: ['with trace reports stops'], sources: ['with trace, emits a snapshot'] },
  },
  {
    on: DENO,
    because:
      "A status is lost if the child's `emit` or `signalCode` was replaced, or Deno reaped it just before a blocking `run()`.",
    tests: { 'child-status': ['its emit is replaced', 'its signalCode is set'] },
  },
  {
    on: DENO,
    because: 'Rewinding `ns_last_pid` can hide a reused process id.',
    tests: { 'child-status': ['an earlier process with its id'] },
  },
  {
    on: DENO,
    because: "Deno sorts a child's environment, and reports a failed spawn differently.",
    tests: {
      'child-status': ['for a spawn that failed'],
      'spawn-pty': ['variables that a shell would drop', 'bad call 6 ', 'bad call 7 '],
      pty: ['exactly the rest of its environment'],
    },
  },
  {
    on: DENO,
    because: "`terminate()` releases descriptors and signals after `'exit'`.",
    tests: {
      ownership: ['is closed when it ends, once'],
      threads: ['termination while'],
      serial: ['a worker that is terminated'],
      'signal-sharing': ['and after that is terminated', 'each signal is caught, ignored'],
    },
  },
  {
    on: DENO,
    because: "A worker has no `'beforeExit'`.",
    tests: { threads: ['every type of watcher fires'] },
  },
  {
    on: DENO,
    because: 'Over our streams, `http` keeps no connection alive, and `tls` lacks pre-shared keys.',
    tests: {
      duplex: ['several requests on one connection', 'keeps a Unix connection alive', 'node:tls runs'],
      clients: ['makes many requests on one connection'],
    },
  },
  {
    on: BOTH,
    because: 'A TLS socket over our streams has no addresses, and its `unref` does nothing.',
    tests: {
      clients: [
        'node:https with a keep-alive agent makes many',
        'node:https with a keep-alive agent does not hold',
        'over TLS runs several streams',
      ],
    },
  },
  {
    on: DENO,
    because: "Over our streams, `tls` can miss the peer's end or reset, so give it a timeout.",
    tests: { clients: ['keeps the last words', 'reports a reset'] },
  },
  {
    on: DENO,
    because: '`stopImmediatePropagation` hides an abort from our waits.',
    tests: { options: ['an earlier listener stops the event'] },
  },
  {
    on: BOTH,
    because: '`@serialport/bindings-cpp` fails; our stand-in works.',
    tests: { serialport: ['like @serialport/bindings-cpp on a pty'] },
  },
  {
    on: DENO,
    because: 'Deno needs spare descriptors, or may panic.',
    tests: {
      dial: ['when descriptors run out'],
      serial: ['no descriptor left'],
      proactor: ['for want of descriptors'],
    },
  },
  {
    on: DENO,
    because: '`Stat` sees whole milliseconds, and only UTF-8 paths.',
    tests: { stat: ['many rewrites of the same size', 'bytes that are not UTF-8'] },
  },
  {
    on: DENO,
    because: "At a thread's end, a C client's `closing` cannot use Node-API.",
    tests: {
      lifetime: ['the process lives while', 'does not wait for timers on a test clock', 'a worker can be terminated'],
    },
  },
  {
    on: DENO,
    because: "A caught signal's default action returns 250 ms after its watchers stop.",
    tests: { 'test/signal': ['brings the default action back as soon as'], signals: ['holds the default action off'] },
  },
  {
    on: BOTH,
    because: "A worker's `terminate()` may not end a blocking call.",
    tests: { threads: ['while blocked in run()', 'while in sleep()', 'while in waitIOSync()'] },
  },
]
