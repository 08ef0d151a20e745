// The core of the Spark tests, on the Spark that most clusters run. `npm run test:all` runs all of them there.
import { expect, test } from 'vitest'
import { OLDER_SPARKS } from '../../scripts/setup/python.js'
import { testCases } from './case-suite.ts'
import { testExamples } from './example-suite.ts'
import { testFindings } from './finding-suite.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import { sharedSpark } from './shared-spark.ts'

const onSpark = sharedSpark(OLDER_SPARKS[0], ['pandas', 'pyarrow'])

test(
  'every derived variant gives the same rows on Spark 3.5',
  { timeout: SPARK_TIMEOUT_MS },
  async (context) => {
    const source = `data, partitions = [{"n": n} for n in range(6)], 2
setup = lambda: 2
transform = lambda row, factor: {"n": row["n"] * factor}
sql = "SELECT n * 2 AS n FROM input"`
    const { runs, verdicts } = await onSpark(context, source).compare({
      variants: ['map', 'mapPartitions', 'udf', 'mapInPandas', 'builtin'],
    })
    expect(runs.map(({ setups, spark }) => [setups, spark?.version])).toEqual(
      [6, 2, 6, 2, 0].map((setups) => [setups, OLDER_SPARKS[0]]),
    )
    expect(verdicts.map(({ output }) => output)).toEqual(Array(4).fill('identical'))
  },
)

testFindings(onSpark, ['iterator-reused', 'use-after-close', 'false-preserves-partitioning'])
testExamples(onSpark, ['enrich-orders.py'])
testCases({ version: OLDER_SPARKS[0] }, 1, 2)
