import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import type { sharedSpark } from './shared-spark.ts'

const FOLDER = join(root, 'resources', 'examples')
export const PYTHON_EXAMPLES = readdirSync(FOLDER).filter(
  (name) => name.endsWith('.py') && name !== 'seeded.py',
)

export function testExamples(onSpark: ReturnType<typeof sharedSpark>, names: string[]): void {
  test.for(names)(
    '%s runs through a sweep and a projection',
    { timeout: SPARK_TIMEOUT_MS },
    async (name, context) => {
      const { sweep, projection, runs, verdicts } = await onSpark(context).sweep({
        job: join(FOLDER, name),
        over: { partitions: [4, 6] },
        project: { rowFactor: 10 },
      })
      expect(sweep?.points.map(({ partitions }) => partitions)).toEqual([4, 6])
      expect(
        runs.map(({ error }) => error?.kind ?? 'none').filter((kind) => kind !== 'heap-limit'),
      ).toContain('none')
      // One example shows a variant that gives wrong totals.
      expect(verdicts.flatMap(({ variant, output }) => (output === 'different' ? variant : []))).toEqual(
        name === 'totals-by-key.py' ? ['notPartitioned'] : [],
      )
      const [projected] = projection!.runs
      expect(projected.wallMs).toBeGreaterThan(projected.fixedMs!)
      expect(projected.fixedMs).toBeGreaterThan(0)
    },
  )
}
