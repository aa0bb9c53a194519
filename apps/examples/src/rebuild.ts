// rebuild [FILE [COMMAND...]]: runs a command once a file has been quiet for 200 ms after a change. Ctrl-C ends it.
import { spawn } from 'node:child_process'
import { evScheduler, fromChild, fromSignal, fromStat } from '@node-libev/ev-rx'
import { concatMap, debounceTime, takeUntil } from 'rxjs'

const [path = 'README.md', ...given] = process.argv.slice(2)
const [command = '', ...args] = given.length > 0 ? given : ['wc', path]

fromStat(path)
  .pipe(
    debounceTime(200, evScheduler),
    concatMap(() => fromChild(spawn(command, args, { stdio: 'inherit' }))),
    takeUntil(fromSignal('SIGINT')),
  )
  .subscribe({
    next: ({ exitCode, termSignal }) => console.log(exitCode === 0 ? 'built' : `failed: ${termSignal ?? exitCode}`),
    complete: () => console.log('stopped'),
  })
console.log(`watching ${path}`)
