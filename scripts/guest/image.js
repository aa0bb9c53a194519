// Packs the guest's whole file system into an initramfs. A shared folder would not survive a suspend.
import { execFileSync } from 'node:child_process'
import {
  closeSync,
  copyFileSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  writeSync,
} from 'node:fs'
import { basename, dirname, join, relative } from 'node:path'
import { root } from '../pnpm.js'
import { environmentOf, fetchTools } from './downloads.js'
import { kernel, moduleFiles } from './kernel.js'

const MODULES = [
  ...['xhci-pci', 'ftdi_sio', 'dummy_hcd', 'g_serial', 'usb_f_acm', 'usb_f_serial', 'cdc-acm'],
  ...['vcan', 'can-raw', 'can-bcm', 'tun', 'uinput', 'evdev', 'configfs', 'i2c-dev', 'i2c-stub'],
]

/** Programs beyond busybox's. Those that busybox has too are the full ones here. */
const PROGRAMS = [
  ...['stty', 'ip', 'picocom', 'candump', 'cansend', 'cangen'],
  ...['gpiodetect', 'gpioinfo', 'gpioget', 'gpioset', 'gpiomon'],
]

/** What the tests and the workspace's packages may import. Each comes with its own dependencies. */
const PACKAGES = /^(rxjs|node-gyp-build|serialport|@serialport\/.*)$/

/** Node's own libraries are found by `ldd`. The addons need these too. */
const ADDON_LIBRARIES = ['librt.so.1', 'libutil.so.1']

const entriesOf = (folder) => (existsSync(folder) ? readdirSync(folder) : [])

/** The names of the packages in a `node_modules`. */
const packagesIn = (folder) =>
  entriesOf(folder)
    .filter((name) => !name.startsWith('.'))
    .flatMap((name) => (name.startsWith('@') ? entriesOf(join(folder, name)).map((inner) => `${name}/${inner}`) : name))

/** Returns the files and folders of the checkout that the guest gets, under the same paths from `/`. */
function projectPaths() {
  const paths = new Set([join(root, 'package.json'), join(root, 'test/drivers'), join(root, 'test/support')])
  const addDependency = (link) => {
    // pnpm keeps a package in a `node_modules` of its own, beside links to its dependencies.
    const store = realpathSync(link).match(/^.*\/node_modules\/\.pnpm\/[^/]+\/node_modules/)?.[0]
    if (!store || paths.has(store)) return
    paths.add(store)
    for (const name of packagesIn(store)) addDependency(join(store, name))
  }
  const workspace = ['packages', 'apps'].flatMap((kind) =>
    entriesOf(join(root, kind)).map((name) => join(root, kind, name)),
  )
  for (const folder of workspace) {
    for (const name of ['package.json', 'dist', 'prebuilds', 'test']) paths.add(join(folder, name))
  }
  for (const folder of [root, ...workspace]) {
    for (const name of packagesIn(join(folder, 'node_modules'))) {
      if (!PACKAGES.test(name) && !name.startsWith('@node-libev/')) continue
      paths.add(join(folder, 'node_modules', name))
      addDependency(join(folder, 'node_modules', name))
    }
  }
  return [...paths].filter(existsSync).map((path) => relative(root, path))
}

/** Fills `folder` with Node, the programs, their libraries and the kernel's modules. */
function stageSystem(folder, tools, busybox) {
  const put = (file, path) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    copyFileSync(file, join(folder, path))
  }
  const programs = PROGRAMS.map((name) => ['bin', 'usr/bin'].map((bin) => join(tools, bin, name)).find(existsSync))
  for (const program of programs) put(program, `usr/local/bin/${basename(program)}`)
  put(process.execPath, 'usr/local/bin/node')
  put(busybox, 'bin/busybox')
  put(join(import.meta.dirname, 'init'), 'init')
  execFileSync('cc', [join(import.meta.dirname, 'step-clock.c'), '-lm', '-o', join(folder, 'usr/local/bin/step-clock')])

  const needed = execFileSync('ldd', [process.execPath, ...programs], { env: environmentOf(tools), encoding: 'utf8' })
  const libraries = new Set(Array.from(needed.matchAll(/=> (\/.*) \(0x/g), ([, file]) => file))
  for (const name of ADDON_LIBRARIES) libraries.add(join('/lib/x86_64-linux-gnu', name))
  for (const file of libraries) put(file, `lib/x86_64-linux-gnu/${basename(file)}`)
  put('/lib64/ld-linux-x86-64.so.2', 'lib64/ld-linux-x86-64.so.2')

  for (const file of moduleFiles(MODULES)) put(file, `lib/modules/${kernel().release}/${basename(file)}`)
}

/** Writes the initramfs into the folder `work`, and returns its path. */
export function buildImage(work) {
  const tools = fetchTools()
  const busybox = ['bin', 'usr/bin'].map((bin) => join(tools, bin, 'busybox')).find(existsSync)
  const system = join(work, 'system')
  stageSystem(system, tools, busybox)

  // The kernel unpacks one archive after the other.
  const image = join(work, 'initramfs')
  const output = openSync(image, 'w')
  const append = (cwd, paths) => {
    const unwanted = ['*.map', '*.ts', '*.md'].flatMap((name) => ['!', '-name', name])
    const files = execFileSync('find', [...paths, ...unwanted], { cwd, encoding: 'utf8', maxBuffer: 2 ** 26 })
    const input = `${[...new Set(paths.flatMap(parentsOf))].join('\n')}\n${files}`.trimStart()
    execFileSync(busybox, ['cpio', '-o', '-H', 'newc', '-R', '0:0'], { cwd, input, stdio: ['pipe', output, 'pipe'] })
    // An archive must begin at a multiple of four bytes.
    writeSync(output, Buffer.alloc(-fstatSync(output).size & 3))
  }
  append(system, ['.'])
  append(root, projectPaths())
  closeSync(output)
  return image
}

/** The folders above a relative path, outermost first. */
const parentsOf = (path) => (dirname(path) === '.' ? [] : [...parentsOf(dirname(path)), dirname(path)])
