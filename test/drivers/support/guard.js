// The tests here set the clock, load modules and open real ports. Importing this file stops them anywhere else.
import { readFileSync } from 'node:fs'

if (!readFileSync('/proc/cmdline', 'utf8').split(/\s/).includes('node_libev.guest=1')) {
  throw new Error('this runs only in the guest that `npm run test:drivers` boots')
}
