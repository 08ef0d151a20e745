import { defineConfig } from 'vitest/config'
import { noSkips } from './test/support/no-skips.ts'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: process.env.PARTSCOPE_LONG_TESTS ? [] : ['**/*.long.test.ts'],
    // Most tests start real processes with threads of their own, so more workers only fight for the cores.
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 180_000,
    reporters: process.env.PARTSCOPE_NO_SKIPS ? ['default', noSkips] : ['default'],
  },
})
