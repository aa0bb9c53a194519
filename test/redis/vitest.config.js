// Tests against a real Redis, which they download.
import { defineConfig } from 'vitest/config'
import base from '../../vitest.config.js'

export default defineConfig({
  ...base,
  test: { ...base.test, env: {}, include: ['test/redis/*.test.js'], testTimeout: 300_000, hookTimeout: 900_000 },
})
