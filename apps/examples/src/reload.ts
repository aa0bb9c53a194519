// reload [FILE]: keeps a JSON file loaded, through edits, saves by rename and deletion. Ctrl-C ends it.
import { readFileSync } from 'node:fs'
import { Signal, Stat, Timer } from '@node-libev/ev'

class Settings {
  // A save takes several steps, so each change only puts the reload off a little.
  readonly settle = new Timer().set(this, this.load)
  readonly stat = new Stat().set(() => this.settle.start(0.05))
  value: unknown = {}

  constructor(path: string) {
    this.stat.followLinks = true
    this.stat.start(path)
    this.load()
  }

  load(): void {
    try {
      this.value = JSON.parse(readFileSync(this.stat.path, 'utf8'))
      console.log(`loaded ${JSON.stringify(this.value)}`)
    } catch {
      console.log(
        `${this.stat.path} is ${this.stat.attr ? 'not valid' : 'missing'}; keeping ${JSON.stringify(this.value)}`,
      )
    }
  }
}

new Signal()
  .set(() => settings.stat.stop())
  .start('SIGINT')
  .unref()
const settings = new Settings(process.argv[2] ?? 'settings.json')
