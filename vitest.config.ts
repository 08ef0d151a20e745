import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'
import { noSkips } from './test/support/no-skips.ts'

/** Vitest starts with the largest files. This one is three lines long and takes the longest, so it would end the run alone. */
const isSlowest = ({ moduleId }: TestSpecification): boolean => moduleId.endsWith('test/spark/cases.test.ts')

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).toSorted((a, b) => Number(isSlowest(b)) - Number(isSlowest(a)))
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: process.env.PARTSCOPE_LONG_TESTS ? [] : ['**/*.long.test.ts'],
    // Most tests start real processes with threads of their own, so more workers only fight for the cores.
    maxWorkers: 2,
    sequence: { sequencer: SlowestFirst },
    testTimeout: 120_000,
    hookTimeout: 180_000,
    reporters: process.env.PARTSCOPE_NO_SKIPS ? ['default', noSkips] : ['default'],
  },
})
