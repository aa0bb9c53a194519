import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/install/*.test.js'],
    // These tests download packages and compile the addon.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
})
