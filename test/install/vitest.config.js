import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/install/*.test.js'],
    globalSetup: ['test/install/pack.js'],
    // These tests download packages and compile the addon.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
})
