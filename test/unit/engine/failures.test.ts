import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { MB } from '../../../engine/model/units.ts'
import { job } from '../../support/jobs.ts'

const beside = (bad: string) => `export const data = Array.from({ length: 8 }, (_, id) => ({ id }))
export const partitions = 4
export const variants = {
  bad: (rdd) => rdd.map((row) => {
    ${bad}
    return row
  }),
  good: (rdd) => rdd,
}`

test('a job that throws names its variant, partition, record and line, and the other result is kept', async () => {
  const { run, verdicts } = await job(
    beside('if (row.id === 5) throw new RangeError("no such order")'),
  ).compare()
  expect(run.bad.error).toEqual({
    message: 'bad failed in partition 2, on record 6 of the input, at job.ts:5: RangeError: no such order',
    kind: 'job',
    partition: 2,
    recordIndex: 5,
    record: '{"id":5}',
    place: 'job.ts:5',
  })
  expect(
    run.bad.stages[0].tasks.filter(({ status }) => status === 'failed').map(({ partition }) => partition),
  ).toEqual([2])
  expect(run.good).toMatchObject({ status: 'ok', records: { in: 8, out: 8 } })
  expect(verdicts[0]).toMatchObject({ time: 'unclear', output: 'unknown' })
})

test.for([
  [
    'a rejected promise',
    'if (row.id === 5) return Promise.reject(new Error("refused"))',
    /record 6 .*job\.ts:5: refused/,
  ],
  ['a thrown string', 'if (row.id === 5) throw "text"', /partition 2, on record 6 .*text/],
  ['an error inside a library', 'if (row.id === 5) JSON.parse("{")', /job\.ts:5: SyntaxError/],
] as const)('%s fails only its own run', async ([, bad, message]) => {
  const { run } = await job(beside(bad)).compare()
  expect([run.bad.status, run.good.status]).toEqual(['failed', 'ok'])
  expect(run.bad.error?.message).toMatch(message)
})

test.for(['map', 'mapPartitions', 'mapPartitions-list'])(
  '%s tears down when transform throws',
  async (variant) => {
    const it = job(`
    import { appendFileSync } from 'node:fs'
    const log = (text) => appendFileSync(import.meta.dirname + '/log', text)
    export const data = [1]
    export const setup = () => log('open ')
    export function transform() { throw new Error('boom') }
    export async function teardown() { await null; log('close') }`)
    await expect(it.output(variant, { partitions: 1 })).rejects.toThrow(/record 1 .*job\.ts:6: boom/)
    expect(readFileSync(it.path('log'), 'utf8')).toBe('open close')
  },
)

test('Cancel ends an endless loop, and keeps the result of the variant after it', async () => {
  const cancel = new AbortController()
  let goodRan = false
  const { run } = await job(beside('while (row.id === 1);')).compare(
    { budgetSeconds: 600 },
    {
      signal: cancel.signal,
      onProgress(progress) {
        if (progress.phase !== 'running') return
        goodRan ||= progress.variant === 'good'
        if (goodRan && progress.variant === 'bad' && progress.fraction > 0) cancel.abort()
      },
    },
  )
  expect(run.bad).toMatchObject({ status: 'stopped', progress: { cancelled: true } })
  expect(run.bad.stages[0].tasks[0]).toMatchObject({
    partition: 0,
    status: 'killed',
    records: { in: 2, out: 1 },
  })
  expect(run.good).toMatchObject({ status: 'ok', records: { out: 8 } })
})

test('the budget stops a stuck job, with its counts under progress and only a bound', async () => {
  const { run, verdicts } = await job(beside('while (row.id === 1);')).compare({ budgetSeconds: 3 })
  expect(run.bad).toMatchObject({ status: 'stopped', progress: { records: { in: 8, out: 7 } } })
  expect(run.bad.records).toBeUndefined()
  expect(verdicts[0]).toMatchObject({ time: 'faster', output: 'unknown' })
  expect(Object.keys(verdicts[0].speedup)).toEqual(['low'])
})

test.for([
  ['objects', 'Array.from({ length: 1000 }, (_, i) => ({ i }))'],
  ['Buffers', 'Buffer.alloc(40_000)'],
])(
  'a list of %s fails at the heap limit, with its curve, while the lazy variant passes',
  async ([, value]) => {
    const { run } = await job(`
    export const data = Array.from({ length: 2000 }, (_, i) => i)
    export const transform = () => ${value}`).compare({
      variants: ['mapPartitions', 'mapPartitions-list'],
      partitions: 1,
      heapLimitMb: 32,
    })
    const list = run['mapPartitions-list']
    expect([run.mapPartitions.status, list.status, list.error?.kind]).toEqual(['ok', 'failed', 'heap-limit'])
    const { bytes } = list.heap![0].live
    expect(bytes[0]).toBeLessThan(2 * MB)
    expect(Math.max(...bytes)).toBeGreaterThan(32 * MB)
  },
)
