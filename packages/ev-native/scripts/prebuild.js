// Builds the prebuild for this platform, with libev's licence notice beside it.
// Set EV_KEEP_SYMBOLS for a profiler or a debugger.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { findLibev } from './libev.js'
import { oldSystemFlags } from './old-systems.js'
import { checkTools, compile, home } from './toolchain.js'

checkTools()
const env = {
  CXXFLAGS: `-Werror ${process.env.CXXFLAGS ?? ''}`,
  LDFLAGS: `${oldSystemFlags()} ${process.env.LDFLAGS ?? ''}`,
}
compile(
  'prebuildify',
  ['--napi', ...(process.env.EV_KEEP_SYMBOLS ? [] : ['--strip']), '--name', 'ev', '--target', process.versions.node],
  { env },
)
cpSync(join(home, 'build/Release/ev-launcher'), join(home, `prebuilds/linux-${process.arch}/ev-launcher`))
rmSync(join(home, 'build'), { recursive: true, force: true })

const { licence } = findLibev()
const text = readFileSync(licence, 'utf8')
writeFileSync(
  join(home, 'prebuilds/LICENSE.libev'),
  licence.endsWith('.h') ? text.slice(0, text.indexOf('*/') + 3) : text,
)
