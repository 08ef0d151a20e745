import { test } from 'vitest'

/** `npm run test:all` adds the few tests that take longest, for which `.ci/run` has no room. */
export const withLongTests = process.env.PARTSCOPE_LONG_TESTS === '1'

export const longTest = withLongTests ? test : () => {}
