import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { casePath, programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import { PROGRAMS } from './rewrite-scripts.ts'

const options = { timeout: SPARK_TIMEOUT_MS }
const START = 'from pyspark import SparkContext\nnumbers = SparkContext().parallelize(list(range(40)), 2)\n'

test(
  'a connection for each row is fixed and proven, with the line ends kept and the original unchanged',
  options,
  async (context) => {
    const { run, flags, write, path, postgres } = await programBench(context, ['postgres'])
    const original = readFileSync(casePath('pg_before.py'), 'utf8').replaceAll('\n', '\r\n')
    const { code, stdout, stderr } = await run(
      'fix',
      write('my etl.py', original),
      '--out',
      'fixed.py',
      '--report',
      'r.md',
      ...flags,
    )
    expect([code, await postgres.connections()], stdout + stderr).toEqual([0, 404])
    expect(stderr).toMatch(/^my etl\.py will run, and then its rewrite\. .* side effects included/)
    for (const text of [stdout, readFileSync(path('r.md'), 'utf8')])
      expect(text).toMatch(/\n\+def enrich_partition\(rows\):\n/)
    expect(readFileSync(path('my etl.py'), 'utf8')).toBe(original)
    expect(readFileSync(path('fixed.py'), 'utf8').split('\r\n').slice(5, -1)).toEqual([
      'def enrich(row, conn):',
      '    with conn.cursor() as cur:',
      '        cur.execute("select %s * 2", (row.id,))',
      '        v = cur.fetchone()[0]',
      '    return v',
      'def enrich_partition(rows):',
      '    conn = psycopg2.connect(os.environ["CASE_POSTGRES"])',
      '    try:',
      '        for row in rows:',
      '            yield enrich(row, conn)',
      '    finally:',
      '        conn.close()',
      'print("sum", spark.range(400, numPartitions=4).rdd.mapPartitions(enrich_partition).sum())',
    ])
  },
)

test('a rewrite that gives other output fails its proof, and is not written', options, async (context) => {
  const { json, path } = await programBench(context)
  const { fix, code } = await json(
    'fix',
    join(PROGRAMS, 'rewrites', 'trap_hidden_state.py'),
    '--out',
    'fixed.py',
    '--unproven',
  )
  expect(fix?.checks.find(({ result }) => result === 'failed')?.detail).toMatch(
    /sum at .* gives another result/,
  )
  expect([fix?.status, code, existsSync(path('fixed.py'))]).toEqual(['failed', 1, false])
})

test(
  'rows that go to a database leave a rewrite unproven, and a changed module makes --out a folder',
  options,
  async (context) => {
    const { json, write, path } = await programBench(context, ['redis'])
    const module =
      'import os, redis\n\ndef save(n):\n    client = redis.Redis.from_url(os.environ["CASE_REDIS"])\n    client.set(n, 1)\n'
    const words = [
      write('src/etl.py', `${START}import sink\nnumbers.foreach(sink.save)\n`),
      '--py-files',
      write('src/sink.py', module),
      '--out',
      'fixed',
    ]
    const { fix, code, runs } = await json('fix', ...words, '--unproven')
    expect([fix?.status, code, runs[0].setups]).toEqual(['unproven', 0, 40])
    expect(runs[1].setups).toBeLessThanOrEqual(2)
    expect(fix?.checks.find(({ result }) => result === 'not checked')?.detail).toMatch(
      /foreach at etl\.py:4.*client\.set at sink\.py/,
    )
    expect(readFileSync(path('fixed', 'sink.py'), 'utf8')).toContain('client = get_client()')
    expect([existsSync(path('fixed', 'etl.py')), readFileSync(path('src', 'sink.py'), 'utf8')]).toEqual([
      true,
      module,
    ])
  },
)

test.for([
  ['does not parse', 'def broken(:\n', /at etl\.py:1/],
  ['has nothing to fix', `${START}print(numbers.sum())\n`, /nothing in etl\.py that Partscope can rewrite/],
] as const)('a script that %s gets a message, and no file', options, async ([, source, says], context) => {
  const { run, flags, write, path } = await programBench(context)
  const { code, stdout, stderr } = await run('fix', write('etl.py', source), '--out', 'fixed.py', ...flags)
  expect([code, stdout + stderr, existsSync(path('fixed.py'))]).toEqual([
    1,
    expect.stringMatching(says),
    false,
  ])
  expect(await run('fix', 'etl.py', '--out', 'etl.py')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('never changed'),
  })
})
