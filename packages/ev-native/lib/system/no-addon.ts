// Works out why the addon does not load, and words the error.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { type CodedError, codedError } from './errors.js'

/** `e_machine` of elf(5), by Node's name for the processor. */
const MACHINES: Record<number, string> = { 3: 'ia32', 21: 'ppc64', 40: 'arm', 62: 'x64', 183: 'arm64', 243: 'riscv64' }

/** For code that a bundler has moved away from the package's folder. */
export function bundled(): CodedError {
  return codedError(
    'ERR_EV_NO_ADDON',
    'node-libev was bundled, and a bundle cannot hold its addon. Mark @node-libev/ev-native as external, and install ' +
      'it where the bundle runs. For esbuild: --external:@node-libev/ev-native. For webpack: ' +
      "externals: /^@node-libev\\/ev-native/ and externalsType: 'commonjs'. " +
      'If you installed from git, the package to mark is node-libev.',
  )
}

function usesMusl(): boolean {
  const report = process.report as typeof process.report & { excludeNetwork?: boolean | undefined }
  const { excludeNetwork } = report
  // Otherwise the report looks up the name of each socket's peer.
  report.excludeNetwork = true
  const { header } = report.getReport() as { header: { glibcVersionRuntime?: string } }
  report.excludeNetwork = excludeNetwork ?? false
  return header.glibcVersionRuntime === undefined
}

function whyNoFile(home: string): string {
  const folder = join(home, 'prebuilds')
  const others = existsSync(folder)
    ? readdirSync(folder).filter((name) => existsSync(join(folder, name, 'ev.node')))
    : []
  const found =
    others.length > 0 ? `The package has prebuilds only for ${others.join(', ')}` : 'The package has no prebuild'
  return `${found}, and its install script, which would compile the addon, was skipped or failed`
}

function whyRefused(file: string, message: string): string {
  const binary = existsSync(file) ? readFileSync(file) : Buffer.alloc(0)
  const machine = binary.length > 20 && binary.includes('\x7fELF') ? MACHINES[binary.readUInt16LE(18)] : undefined
  if (machine && machine !== process.arch) return `${file} was built for ${machine}, so it came from another machine`
  const forGlibc = binary.includes('libc.so.6')
  if (forGlibc && usesMusl()) return 'The prebuild needs glibc, and this system has musl, as Alpine does'
  if (!forGlibc && binary.includes('libc.musl') && !usesMusl()) {
    return `${file} was built for musl, and this system has glibc, so it came from another machine`
  }
  const version = message.match(/version [`'](GLIBC|GLIBCXX|CXXABI)_([\d.]+)' not found/)
  if (version?.[1] === 'GLIBC') return `This system's glibc is too old for the prebuild, which needs ${version[2]}`
  if (version) return `This system's libstdc++ is too old for the prebuild, which needs ${version[1]}_${version[2]}`
  return `${file} is refused: ${message}`
}

/** For an addon that was not found under `home`, or that is `file` and failed to load. */
export function unloadable(home: string, file: string | undefined, cause: Error & { code?: string }): CodedError {
  const start = `node-libev has no addon that loads on this linux-${process.arch} system.`
  if (cause.code === 'ERR_DLOPEN_DISABLED' || cause.code === 'ERR_ACCESS_DENIED') {
    const advice = 'Run Node without --no-addons; under its permission model, pass --allow-addons.'
    return codedError('ERR_EV_NO_ADDON', `${start} Node forbids it: ${cause.message} ${advice}`, { cause })
  }
  const why = file === undefined ? whyNoFile(home) : whyRefused(file, cause.message)
  const advice = `Build one by running \`npm run install\` in ${home}; that takes g++, make, Python 3 and libev-dev.`
  return codedError('ERR_EV_NO_ADDON', `${start} ${why}. ${advice}`, { cause })
}
