// A class is one type, whether it came by `import` or by `require`.
import { sleep } from '@node-libev/ev-promise'
import { loop } from './program.js'

await sleep(1, { loop })
