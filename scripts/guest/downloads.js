// Debian's emulator, kernel and tools, unpacked into the cache. Each function returns the folder that stands for `/`.
import { delimiter, join } from 'node:path'
import { unpack } from '../../packages/ev-native/scripts/debian.js'
import { cache } from '../pnpm.js'

export const home = join(cache, 'guest')

/** The environment in which the programs unpacked into `folder` find the libraries that came with them. */
export const environmentOf = (folder) => ({
  ...process.env,
  LD_LIBRARY_PATH: ['usr/lib', 'lib'].map((path) => join(folder, path, 'x86_64-linux-gnu')).join(delimiter),
})

function fetchDebian(name, packages, dependencies = true) {
  const folder = join(home, name)
  unpack(packages, folder, { dependencies })
  return folder
}

export const fetchEmulator = () => fetchDebian('emulator', ['qemu-system-x86', 'qemu-system-data', 'seabios'])

export const fetchTools = () =>
  fetchDebian('tools', ['busybox-static', 'can-utils', 'coreutils', 'gpiod', 'iproute2', 'picocom'])

/** The current kernel, with what it takes to build a module for it. */
export const fetchKernel = () =>
  fetchDebian(
    'debian-kernel',
    ['linux-image-amd64', 'linux-headers-amd64', 'linux-source'],
    /^linux-(image|headers|kbuild|source)-|^libelf1/,
  )
