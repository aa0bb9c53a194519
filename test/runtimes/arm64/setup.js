if (process.arch !== 'arm64') throw new Error(`these tests are meant for arm64, but run on ${process.arch}`)

// A Node that a test starts has to go through the emulator too.
process.execPath = process.env.EMULATED_NODE
