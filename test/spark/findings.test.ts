import { expect, test } from 'vitest'
import { pyNumbers } from '../support/finding-cases.ts'
import { longTest, withLongTests } from '../support/long.ts'
import { testFindings } from './finding-suite.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import { sharedSpark } from './shared-spark.ts'

const onSpark = sharedSpark()
const options = { timeout: SPARK_TIMEOUT_MS }

// The others rest on times, or take long.
const ALWAYS = [
  'setup-per-record',
  'materialized-partition',
  'resource-leak',
  'reused-record',
  'not-repeatable',
]
testFindings(onSpark, withLongTests ? undefined : ALWAYS)

longTest(
  'builtin-faster and no-gain are raised on Spark, and not when batches pay',
  options,
  async (context) => {
    const source = `import time
data, partitions = [{"n": n} for n in range(16)], 2
transform = lambda row: time.sleep(0.2) or {"n": row["n"] * 2}
transform_batch = lambda rows: time.sleep(0.2) or [{"n": row["n"] * 2} for row in rows]
sql = "SELECT n * 2 AS n FROM input"`
    const raised = async (variants: string[]) =>
      (await onSpark(context, source).compare({ variants })).findings.map(
        ({ code, variant }) => `${code} ${variant}`,
      )
    expect(await raised(['map', 'mapPartitions', 'builtin'])).toEqual([
      'builtin-faster builtin',
      'no-gain mapPartitions',
    ])
    expect(await raised(['map', 'mapPartitions-batch'])).toEqual([])
  },
)

test(
  'depends-on-partitioning is raised on Spark for state across a partition, but not for rounding or chance',
  options,
  async (context) => {
    const source = `${pyNumbers(100)}import itertools, random
variants = {
    "running": lambda rdd: rdd.mapPartitions(itertools.accumulate),
    "sum": lambda rdd: rdd.map(lambda x: x / 7).sum(),
    "random": lambda rdd: rdd.map(lambda x: random.random()),
}`
    const { findings, sweep, notChecked } = await onSpark(context, source).sweep({
      over: { partitions: [2, 7] },
    })
    expect(sweep?.points.map(({ partitions, workers }) => [partitions, workers])).toEqual([
      [2, 2],
      [7, 2],
    ])
    expect(
      findings.filter(({ code }) => code !== 'no-gain').map(({ code, variant }) => [code, variant]),
    ).toEqual([
      ['depends-on-partitioning', 'running'],
      ['not-repeatable', 'random'],
    ])
    expect(notChecked?.map(({ code }) => code)).not.toContain('depends-on-partitioning')
  },
)

longTest(
  'a sweep on Spark varies its cores, and cuts a file anew by hash for each count',
  options,
  async (context) => {
    const it = onSpark(context, 'transform = lambda row: row')
    const rows = Array.from({ length: 1000 }, (_, n) => `${n},${n % 10 ? 'hot' : n}`)
    const { sweep, findings } = await it.sweep({
      data: it.write('keys.csv', `n,key\n${rows.join('\n')}\n`),
      partitionBy: { kind: 'hash', column: 'key' },
      variants: ['map'],
      workers: undefined,
      over: { partitions: [3, 4], workers: [1, 2] },
    })
    expect(
      sweep?.points.map(({ partitions, workers, runs }) => [partitions, workers, runs[0].status]),
    ).toEqual([
      [3, 1, 'ok'],
      [3, 2, 'ok'],
      [4, 1, 'ok'],
      [4, 2, 'ok'],
    ])
    expect(findings).toMatchObject([
      { code: 'skew', message: expect.stringContaining('"hot", with 900 rows') },
    ])
  },
)
