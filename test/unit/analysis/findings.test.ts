// Every finding has a job that raises it, and a near twin, written correctly, that raises nothing.
import { expect, test } from 'vitest'
import { FINDING_CODES } from '../../../engine/analysis/findings/list.ts'
import { sweep } from '../../../engine/commands/sweep.ts'
import { job, type Request } from '../../support/jobs.ts'

const numbers = (count: number) => `export function* data() { for (let i = 0; i < ${count}; i++) yield i }`
const RESOURCE = `export const setup = () => new Map([[0, 'zero']])\nexport const teardown = (table) => table.clear()`
const BURN = `const burn = (ms) => { for (const end = performance.now() + ms; performance.now() < end; ); }`
const ADD = '(a, b) => a + b'

interface Case {
  /** Before the variant, which lands on the line after it. */
  head: string
  faulty: string
  twin: string
  request?: Request
  twinRequest?: Request
  /** Of the finding's message. */
  says: RegExp
}

const CASES: Record<string, Case> = {
  'setup-per-record': {
    head: `${numbers(400)}\n${RESOURCE}`,
    faulty: 'rdd.filter((x) => x % 4 === 0).map((x) => { const t = ctx.setup(); ctx.teardown(t); return x })',
    twin: 'rdd.filter((x) => x % 4 === 0).mapPartitions(function* (xs) { const t = ctx.setup(); yield* xs; ctx.teardown(t) })',
    says: /100 setups, one for each record, where one for each partition makes 4/,
  },
  'materialized-partition': {
    // Each record is 8,000 bytes, so 64 MB is passed at about 8,000 of them.
    head: `${numbers(4000)}\nexport const setup = () => new Float64Array(1e6)`,
    faulty:
      'rdd.mapPartitions((xs) => { const model = ctx.setup(); return [...xs].map(() => model.slice(0, 1000)) })',
    twin: 'rdd.mapPartitions((xs) => { const model = ctx.setup(); return xs.map(() => model.slice(0, 1000)) })',
    request: { heapLimitMb: 64 },
    says: /1,000 records of partition \d at job\.ts:3.* heap limit of 64 MB at about [78],\d00 records/,
  },
  'gc-pressure': {
    head: `${numbers(400)}\nconst tree = (depth) => (depth ? { left: tree(depth - 1), right: tree(depth - 1) } : null)`,
    faulty:
      'rdd.mapPartitions((xs) => { const recent = []; return xs.map((x) => { recent[x % 20] = tree(16); return x }) })',
    twin: 'rdd.mapPartitions((xs) => { const recent = []; return xs.map((x) => { recent[x % 20] = tree(2); return x }) })',
    says: /collecting garbage: \d\d%/,
  },
  spill: {
    head: numbers(40_000),
    faulty: `rdd.map((x) => [x, String(x).padEnd(200)]).groupByKey(2)`,
    twin: `rdd.map((x) => [x, String(x).padEnd(200)]).groupByKey(12)`,
    request: { heapLimitMb: 24 },
    says: /2 tasks of it .* to disk/,
  },
  'resource-leak': {
    head: `${numbers(40)}\n${RESOURCE}`,
    faulty: 'rdd.mapPartitions((xs) => { const t = ctx.setup(); return xs.map((x) => t.get(x)) })',
    twin: 'rdd.mapPartitions((xs) => { const t = ctx.setup(); ctx.onTaskCompletion(() => ctx.teardown(t)); return xs.map((x) => t.get(x)) })',
    says: /4 setups and 0 teardowns/,
  },
  'use-after-close': {
    head: `${numbers(40)}\n${RESOURCE}`,
    faulty:
      'rdd.mapPartitions((xs) => { const t = ctx.setup(); const out = xs.map((x) => t.get(x)); ctx.teardown(t); return out })',
    twin: 'rdd.mapPartitions((xs) => { const t = ctx.setup(); const out = xs.map((x) => t.get(x)).toArray(); ctx.teardown(t); return out })',
    says: /uses a resource at job\.ts:4 after its teardown.*does not complain/,
  },
  'iterator-reused': {
    head: numbers(40),
    faulty: 'rdd.mapPartitions((xs) => { const n = [...xs].length; return xs.map((x) => x / n) })',
    twin: 'rdd.mapPartitions(function* (xs) { for (;;) { const all = xs.take(100).toArray(); if (!all.length) return; yield* all.map((x) => x / all.length) } })',
    says: /In 4 partitions, it reads its rows again at job\.ts:2/,
  },
  'false-preserves-partitioning': {
    head: numbers(40),
    faulty: `rdd.keyBy((x) => x).partitionBy(4).mapPartitions((ps) => ps.map(([k, v]) => [k + 1, v]), true).reduceByKey(${ADD})`,
    twin: `rdd.keyBy((x) => x).partitionBy(4).mapPartitions((ps) => ps.map(([k, v]) => [k, v + 1]), true).reduceByKey(${ADD})`,
    says: /at job\.ts:2 .* gives 40 pairs whose key belongs in another partition/,
  },
  'combine-before-shuffle': {
    head: numbers(4000),
    faulty: `rdd.keyBy((x) => x % 20).groupByKey().mapValues((xs) => xs.reduce(${ADD}))`,
    twin: `rdd.keyBy((x) => x % 20).groupByKey().mapValues((xs) => xs.toReversed()).union(rdd.keyBy((x) => x % 20).reduceByKey(${ADD}))`,
    says: /shuffles 4,000 records .* at most 80\./,
  },
  skew: {
    head: numbers(4000),
    faulty: `rdd.keyBy((x) => (x % 5 ? 'hot' : x % 100)).partitionBy(4)`,
    twin: `rdd.keyBy((x) => (x % 5 ? 'hot' : x % 100)).repartition(4)`,
    says: /comes from rows.* The hot key is "hot", with 3,200 rows/,
  },
  'empty-partitions': {
    head: numbers(4),
    faulty: 'rdd',
    twin: 'rdd',
    request: { partitions: 10 },
    twinRequest: { partitions: 4 },
    says: /6 of the 10 partitions/,
  },
  'tiny-tasks': {
    head: numbers(2000),
    faulty: 'rdd',
    twin: 'rdd.coalesce(4)',
    request: { partitions: 500 },
    says: /500 tasks on 2 workers, and the median one has 4 records/,
  },
  'idle-workers': {
    head: numbers(40),
    faulty: 'rdd.coalesce(1)',
    twin: 'rdd.coalesce(2)',
    says: /1 partition for 2 workers, so 1 stays idle/,
  },
}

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

test('every code is tested here', () => {
  const apart = ['no-gain', 'builtin-faster', 'depends-on-partitioning']
  expect([...Object.keys(CASES), ...apart].sort()).toEqual(FINDING_CODES.toSorted())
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
  ])
  expect(summary).toMatch(/^The output of running depends on the number of partitions/)
})
