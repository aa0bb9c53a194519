// Checks the prebuilds against the oldest system that Node 20 runs on.
import { defineConfig } from 'vitest/config'
import base from '../../vitest.config.js'

export default defineConfig({
  ...base,
  // These tests download packages, and cross-build the addon.
  test: { ...base.test, env: {}, include: ['test/old-systems/*.test.js'], testTimeout: 900_000 },
})
