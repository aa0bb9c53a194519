/// <reference types="node" preserve="true" />
// What the other packages of this project stand on. It is no public interface, and changes in any release.
export { sharedResult } from './system/results.js'
