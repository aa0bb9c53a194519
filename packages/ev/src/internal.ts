// What ev-promise and ev-rx stand on. It is no public interface, and changes in any release.
import './loop.js'

export { type Abortable, listen, unlisten } from './abort.js'
