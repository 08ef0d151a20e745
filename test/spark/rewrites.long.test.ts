import { existsSync } from 'node:fs'
import { expect, test } from 'vitest'
import { casePath, programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import { REWRITE_SCRIPTS } from './rewrite-scripts.ts'

const options = { timeout: SPARK_TIMEOUT_MS }

test.for(['pg_before.py', 'http_before.py', 'model.py', 'hold.py', 'twice.py'])(
  '%s is fixed and proven, and its rewrite runs under plain spark-submit',
  options,
  async (name, context) => {
    const { json, unwatched } = await programBench(context, ['postgres', 'http'])
    const { fix, code, stderr } = await json('fix', casePath(name), '--out', 'fixed.py')
    expect([fix?.status, code], JSON.stringify(fix?.checks)).toEqual(['proven', 0])
    expect(stderr).toContain(await unwatched('fixed.py'))
  },
)

// Each is the same on every Spark, and rewrites.test.ts runs them all there.
test.for(process.env.PARTSCOPE_TEST_SPARK ? [] : REWRITE_SCRIPTS)(
  '$name is proven only if it is right',
  options,
  async ({ path, isFixed, refusal }, context) => {
    const bench = await programBench(context, ['postgres', 'redis', 'http'])
    const { fix, code } = await bench.json('fix', path, '--out', 'fixed.py')
    const expected = isFixed ? ['proven', 0, true] : [refusal ? 'none' : 'failed', 1, false]
    expect([fix?.status, code, existsSync(bench.path('fixed.py'))], JSON.stringify(fix)).toEqual(expected)
  },
)
