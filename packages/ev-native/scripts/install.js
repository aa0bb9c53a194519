// The install hook: builds from source only if no prebuild loads here.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { compile, home } from './toolchain.js'

// In the repository, the `build:addon` task does the one compilation.
const inRepository = existsSync(join(home, 'lib/index.ts'))
const loads = () => spawnSync(process.execPath, [join(home, 'dist/system/addon.js')]).status === 0

if (!inRepository && !loads()) compile('node-gyp', ['rebuild'])
