// These tests download two runtimes, so `npm test` leaves them out.
import base from '../../vitest.config.js'

export default { ...base, test: { ...base.test, include: ['test/runtimes/*.test.js'], testTimeout: 600_000 } }
