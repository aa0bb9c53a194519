// rebuild [FILE [COMMAND...]]: runs a command once a file has been quiet for 200 ms after a change. Ctrl-C ends it.
import { spawn } from 'node:child_process'
import { evScheduler, fromChild, fromSignal, fromStat } from '@node-libev/ev-rx'
import { concatMap, debounceTime, fromEvent, map, type Observable, take, takeUntil } from 'rxjs'

const [path = 'README.md', ...given] = process.argv.slice(2)
const [command = '', ...args] = given.length > 0 ? given : ['wc', path]

function build(): Observable<string> {
  const child = spawn(command, args, { stdio: 'inherit' })
  if (!child.pid) return fromEvent(child, 'error', (error: Error) => `failed: ${error.message}`).pipe(take(1))
  return fromChild(child).pipe(
    map(({ exitCode, termSignal }) => (exitCode === 0 ? 'built' : `failed: ${termSignal ?? exitCode}`)),
  )
}

fromStat(path, { followLinks: true })
  .pipe(debounceTime(200, evScheduler), concatMap(build), takeUntil(fromSignal('SIGINT')))
  .subscribe({
    next: (outcome) => console.log(outcome),
    complete: () => console.log('stopped'),
  })
console.log(`watching ${path}`)
