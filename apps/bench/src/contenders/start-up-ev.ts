import { sleep } from '@node-libev/ev-promise'

await sleep(1)
