// Every finding has a job that raises it, and a near twin, written correctly, that raises nothing.
import { expect, test } from 'vitest'
import { FINDING_CODES } from '../../../engine/analysis/findings/list.ts'
import { sweep } from '../../../engine/commands/sweep.ts'
import { ADD, BURN, CASES, numbers, RELATIVE_CODES } from '../../support/finding-cases.ts'
import { job, type Request } from '../../support/jobs.ts'

async function findingsOf(head: string, pipeline: string, request?: Request) {
  const source = `${head}\nexport const variants = { it: (rdd, ctx) => ${pipeline} }`
  const { findings, runs } = await job(source).compare({
    partitions: 4,
    repeats: 3,
    budgetSeconds: 100,
    ...request,
  })
  return { findings, run: runs[0] }
}

/** Only a program or a log can raise these. test/spark/case-suite.ts and test/unit/event-logs have their cases. */
const OF_PROGRAMS = ['costly-function', 'recomputed', 'round-trip-per-record']

test('every code is tested here', () => {
  expect([...Object.keys(CASES), ...RELATIVE_CODES, ...OF_PROGRAMS].sort()).toEqual(FINDING_CODES.toSorted())
})

test.for(Object.entries(CASES))(
  '%s is raised, and not for its twin',
  async ([code, { head, faulty, twin, request, twinRequest, says }]) => {
    const finding = (await findingsOf(head, faulty, request)).findings.find((found) => found.code === code)
    expect(finding?.message).toMatch(says)
    expect(Object.keys(finding!.evidence!)).not.toEqual([])
    expect(Object.keys(finding!.fix!)).toEqual(['typescript', 'pyspark', 'scala'])
    const { findings, run } = await findingsOf(head, twin, { ...request, ...twinRequest })
    expect([run.status, findings.map(({ message }) => message)]).toEqual(['ok', []])
  },
)

test('skew from the cost of rows is told from skew from their number', async () => {
  const { findings } = await findingsOf(`${numbers(40)}\n${BURN}`, 'rdd.map((x) => burn(x >= 30 ? 20 : 0))')
  expect(findings).toMatchObject([{ code: 'skew', chart: { row: 'tasks', partition: 3 } }])
  expect(findings[0].message).toMatch(/comes from the cost of each row/)
})

test('use-after-close explains a failure of a native handle, which works until then', async () => {
  const head = `import Database from 'better-sqlite3'\n${numbers(8)}
    export const setup = () => new Database(':memory:'), teardown = (db) => db.close()`
  const lookUp = `xs.map((x) => db.prepare('SELECT ?').pluck().get(x))`
  const early = await findingsOf(
    head,
    `rdd.mapPartitions((xs) => { const db = ctx.setup(); ctx.teardown(db); return ${lookUp} })`,
  )
  expect([early.run.status, early.findings]).toMatchObject([
    'failed',
    [{ code: 'use-after-close', place: 'job.ts:4' }],
  ])
  const sound = await findingsOf(
    head,
    `rdd.mapPartitions(function* (xs) { const db = ctx.setup(); yield* ${lookUp}; ctx.teardown(db) })`,
  )
  expect([sound.run.status, sound.findings]).toEqual(['ok', []])
})

test('a pooled resource, given out again after its teardown, is not used after close', async () => {
  const { findings } = await job(`${numbers(40)}
    const pool = [{ get: (x) => x }]
    export const setup = () => pool.pop(), teardown = (held) => pool.push(held), transform = (x, held) => held.get(x)`).compare(
    {
      variants: ['mapPartitions'],
    },
  )
  expect(findings).toEqual([])
})

test('no-gain is raised without a setup, and not when batches pay', async () => {
  const it = job(`${numbers(200)}\n${BURN}
    export const transform = (x) => (burn(0.5), x)
    export const transformBatch = (xs) => (burn(0.5), xs)`)
  const codesOf = async (variant: string) =>
    (await it.compare({ variants: ['map', variant], repeats: 5 })).findings.map(
      ({ code, variant }) => `${code} ${variant}`,
    )
  expect(await codesOf('mapPartitions')).toContain('no-gain mapPartitions')
  expect(await codesOf('mapPartitions-batch')).not.toContainEqual(
    expect.stringContaining('mapPartitions-batch'),
  )
})

test('builtin-faster is raised when the query wins, and says first when its output differs', async () => {
  const findings = async (cost: number, sql: string) =>
    (
      await job(`${BURN}
      export const data = Array.from({ length: 400 }, (_, n) => ({ n }))
      export const transform = ({ n }) => (burn(${cost}), { n: n * 2 })
      export const sql = ${JSON.stringify(sql)}`).compare({
        variants: ['map', 'builtin'],
        repeats: 5,
        partitions: 2,
      })
    ).findings.filter(({ code }) => code !== 'skew')
  expect(await findings(2, 'SELECT n * 2 AS n FROM input')).toMatchObject([
    { code: 'builtin-faster', message: expect.stringMatching(/^The query is/) },
  ])
  expect((await findings(2, 'SELECT n * 3 AS n FROM input'))[0].message).toMatch(
    /^The query's output differs/,
  )
  expect(
    await findings(
      0,
      'SELECT n * 2 AS n FROM input WHERE n < (SELECT max(hash(r)) FROM range(2000000) t(r))',
    ),
  ).toEqual([])
})

test('depends-on-partitioning is raised for state across a partition, but not for rounding or chance', async () => {
  const it = job(`${numbers(100)}
    export const variants = {
      running: (rdd) => rdd.mapPartitions((xs) => { let total = 0; return xs.map((x) => (total += x)) }),
      sum: (rdd) => rdd.map((x) => x / 7).reduce(${ADD}),
      random: (rdd) => rdd.map(() => Math.random()),
    }`)
  const { findings, summary } = await sweep(
    { job: it.path('job.ts'), workers: 1, repeats: 1, over: { partitions: [1, 7] } },
    it.runtime,
  )
  expect(findings.map(({ code, variant }) => [code, variant])).toEqual([
    ['depends-on-partitioning', 'running'],
    ['not-repeatable', 'random'],
  ])
  expect(summary).toMatch(/^The output of running depends on the number of partitions/)
})
