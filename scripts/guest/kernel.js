// The guest's kernel, and the modules that the tests load.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { environmentOf, fetchKernel } from './downloads.js'

/** Returns the unpacked kernel's `folder`, its `release` and the path of its `image`. */
export function kernel() {
  const folder = fetchKernel()
  const file = readdirSync(join(folder, 'boot')).find((name) => name.startsWith('vmlinuz-'))
  return { folder, release: file.replace('vmlinuz-', ''), image: join(folder, 'boot', file) }
}

/** Returns the files of the named modules and of those that they need, and the file of `gpio-sim`. */
export function moduleFiles(names) {
  const { folder, release } = kernel()
  const tree = ['lib', 'usr/lib'].map((lib) => join(folder, lib, 'modules', release, 'kernel')).find(existsSync)
  const paths = readdirSync(tree, { recursive: true })
  const files = new Set()
  const add = (name) => {
    const pattern = new RegExp(`/${name.replaceAll(/[-_]/g, '[-_]')}\\.ko(\\.xz)?$`)
    const path = paths.find((candidate) => pattern.test(candidate))
    if (!path) throw new Error(`Linux ${release} has no module ${name}`)
    const file = join(tree, path)
    files.add(file)
    const bytes = file.endsWith('.xz') ? execFileSync('xzcat', [file], { maxBuffer: 2 ** 26 }) : readFileSync(file)
    const [, needed] = bytes.toString('latin1').match(/\0depends=([^\0]*)/)
    for (const other of needed.split(',').filter(Boolean)) add(other)
  }
  names.forEach(add)
  return [...files, buildGpioSim(folder, release)]
}

/** Debian's kernels for amd64 leave out the simulated GPIO chip, and the simulated interrupts that it uses. */
function buildGpioSim(folder, release) {
  const module = join(folder, 'gpio-sim.ko')
  if (existsSync(module)) return module
  const sources = join(folder, 'usr/src')
  const work = mkdtempSync(join(folder, 'build-'))
  try {
    const archive = join(
      sources,
      readdirSync(sources).find((name) => /^linux-source-.*\.tar\.xz$/.test(name)),
    )
    const members = ['drivers/gpio/gpio-sim.c', 'drivers/gpio/gpiolib.h', 'kernel/irq/irq_sim.c']
    const patterns = members.map((member) => `*/${member}`)
    execFileSync('tar', ['-xf', archive, '--occurrence', '--transform=s,.*/,,', '--wildcards', ...patterns], {
      cwd: work,
    })
    // A module cannot call irq_to_desc.
    const irqSim = readFileSync(join(work, 'irq_sim.c'), 'utf8')
    writeFileSync(
      join(work, 'irq_sim.c'),
      irqSim.replace('handle_simple_irq(irq_to_desc(irqnum))', 'generic_handle_irq(irqnum)'),
    )
    renameSync(join(work, 'gpio-sim.c'), join(work, 'chip.c'))
    writeFileSync(join(work, 'Kbuild'), 'obj-m := gpio-sim.o\ngpio-sim-y := chip.o irq_sim.o\n')
    // The Makefile among the headers only includes this one, by the path that it would have if it were installed.
    const common = join(sources, `linux-headers-${release.replace(/amd64$/, 'common')}`)
    const headers = join(sources, `linux-headers-${release}`)
    const args = ['-C', common, `O=${headers}`, `M=${work}`, 'CONFIG_DEBUG_INFO_BTF_MODULES=', 'modules']
    execFileSync('make', args, { env: environmentOf(folder), stdio: 'pipe' })
    renameSync(join(work, 'gpio-sim.ko'), module)
  } finally {
    rmSync(work, { recursive: true, force: true })
  }
  return module
}
