import * as fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { MB } from '../../../engine/model/units.ts'
import { Decoder, Encoder } from '../../../engine/backends/threads/blocks/codec.ts'
import { job, outputOf } from '../../support/jobs.ts'
import { longTest } from '../../support/long.ts'
import { needs, sharedPath } from '../../support/needs.ts'

test('word count over Pride and Prejudice matches the published counts', async (context) => {
  needs(context, 'shared')
  const expected = JSON.parse(readFileSync(sharedPath('data/real/EXPECTED.json'), 'utf8'))[
    'pride-and-prejudice.txt'
  ]
  const it = job(`
    import { readFileSync } from 'node:fs'
    export const data = readFileSync(${JSON.stringify(sharedPath('data/real/pride-and-prejudice.txt'))}, 'utf8').slice(1).split('\\n')
    const count = (words) => words.map((word) => [word, 1]).reduceByKey((a, b) => a + b).sortBy(([, n]) => n, false)
    export const variants = {
      whitespace_words: (rdd) => count(rdd.flatMap((line) => line.match(/\\S+/g) ?? [])),
      lowercase_a_to_z_runs: (rdd) => count(rdd.flatMap((line) => line.toLowerCase().match(/[a-z]+/g) ?? [])),
    }`)
  for (const variant of ['whitespace_words', 'lowercase_a_to_z_runs']) {
    const counts = (await it.output(variant)) as [string, number][]
    const total = counts.reduce((sum, [, n]) => sum + n, 0)
    expect({ total, distinct: counts.length, top: counts.slice(0, 3) }).toEqual(expected[variant])
  }
})

longTest(
  'a groupByKey over 10M rows with 100,000 keys finishes under a 256 MB heap limit',
  { timeout: 300_000 },
  async () => {
    const it = job(`
    export function* data() { for (let i = 0; i < 1e7; i++) yield { key: 'k' + (i % 1e5), n: Math.floor(i / 1e5) } }
    export const variants = {
      it: (rdd) => rdd.map(({ key, n }) => [key, n]).groupByKey().map(([, ns]) => [ns.join(), 1]).reduceByKey((a, b) => a + b),
    }`)
    const everyGroup = Array.from({ length: 100 }, (_, n) => n).join()
    expect(await it.output('it', { heapLimitMb: 256 })).toEqual([[everyGroup, 100_000]])
  },
)

test('operators that hold more than the heap limit spill, and give the same answer', async () => {
  // 100,000 records of 200 characters are 20 MB of text alone, in one partition.
  const it = job(`
    export function* data() { for (let i = 0; i < 1e5; i++) yield [(i * 7919) % 5e4, String(i).padStart(200, '.')] }
    const checked = (rdd, ok) => rdd.mapPartitions((rows) => { let n = 0; for (const row of rows) n += ok(row, n); return [n] })
    const numberOf = (text) => Number(text.replaceAll('.', ''))
    export const variants = {
      group: (rdd) => checked(rdd.groupByKey(1), ([key, [a, b]]) => (numberOf(a) * 7919) % 5e4 === key && numberOf(b) - numberOf(a) === 5e4),
      reduce: (rdd) => checked(rdd.coalesce(1).reduceByKey(async (a, b) => a + b), ([, text]) => text.length === 400),
      sort: (rdd) => checked(rdd.sortBy(([key]) => key, true, 1), ([key, text], n) => key === n >> 1 && numberOf(text) >= 5e4 === (n % 2 === 1)),
      join: (rdd) => checked(rdd.join(rdd.mapValues(numberOf), 1), ([, [text, n]]) => numberOf(text) % 5e4 === n % 5e4),
    }`)
  const expected = { group: 50_000, reduce: 50_000, sort: 100_000, join: 200_000 }
  for (const [variant, count] of Object.entries(expected)) {
    expect(await it.output(variant, { heapLimitMb: 16 }), variant).toEqual([count])
  }
  const { runs } = await it.compare({ heapLimitMb: 16, variants: ['group', 'sort'] })
  for (const { stages } of runs) expect(stages.at(-1)?.tasks[0].spilledBytes).toBeGreaterThan(16 * MB)
})

test('shuffled records and bytes are counted, and a known partitioner saves the next shuffle', async () => {
  const { run } = await job(`
    export const data = Array.from({ length: 120 }, (_, i) => [i % 5, 1])
    const add = (a, b) => a + b
    export const variants = {
      group: (rdd) => rdd.groupByKey(),
      reduce: (rdd) => rdd.reduceByKey(add),
      forgotten: (rdd) => rdd.partitionBy(2).mapPartitions((rows) => rows).reduceByKey(add),
      preserved: (rdd) => rdd.partitionBy(2).mapPartitions((rows) => rows, true).reduceByKey(add),
    }`).compare({ partitions: 4 })
  const shape = Object.values(run).map(({ shuffledRecords, stages, records }) => [
    shuffledRecords,
    stages.length,
    records,
  ])
  const records = { in: 120, out: 5 }
  expect(shape).toEqual([
    [120, 2, records],
    [4 * 5, 2, records],
    [120 + 5, 3, records],
    [120, 2, records],
  ])
  const read = run.group.stages[1].tasks.reduce((sum, { shuffle }) => sum + shuffle!.readBytes, 0)
  expect([read > 120, read]).toEqual([true, run.group.shuffledBytes])

  // Each of 4 partitions adds 30 values into 5 keys, and then 20 partial sums go into 5.
  expect(run.reduce.plan).toMatchObject({
    steps: [
      { stage: 0, operator: 'input', records: 120 },
      { stage: 0, operator: 'reduceByKey', calls: 4 * 25, records: 20 },
      { stage: 1, operator: 'reduceByKey', calls: 15, records: 5 },
    ],
    edges: [
      { from: 0, to: 1, kind: 'narrow', records: 120 },
      { from: 1, to: 2, kind: 'shuffle', records: 20 },
    ],
  })
})

test('zipWithIndex counts every partition but the last, and the plan says so', async () => {
  const source =
    'export const data = [1, 2, 3, 4, 5, 6]; export const variants = { it: (rdd) => rdd.zipWithIndex() }'
  const { plan } = (await job(source).compare({ partitions: 3 })).run.it
  expect(plan?.edges.filter(({ kind }) => kind === 'narrow').map(({ records }) => records)).toEqual([4, 6])
})

test('a record keeps its input position through a shuffle', async () => {
  const source =
    'export const data = [30, 10, 40, 20]; export const variants = { it: (rdd) => rdd.sortBy((x) => x) }'
  expect((await job(source).compare({ partitions: 2 })).run.it.order).toMatchObject({
    input: [1, 3, 0, 2],
    traced: true,
  })
})

test('keys compare by value, and a key that looks like another is not it', async () => {
  const keys = `[[1, 'a'], [1, 'a'], ['1', 'a'], '1,a', { x: 1, y: 2 }, { y: 2, x: 1 }, 1, 1n, '1', null, undefined, 0, -0, NaN, NaN]`
  const counts = await outputOf(
    [],
    1,
    `ctx.parallelize(${keys}, 3).map((k) => [k, 1]).reduceByKey((a, b) => a + b, 7).values()`,
  )
  expect(counts.sort()).toEqual([1, 1, 1, 2, 2, 2, 2, 2, 2])
})

test.for([
  ['rdd.reduceByKey((a) => a)', /job\.ts:2: .*reduceByKey needs \[key, value\] pairs, but got a number/],
  ['rdd.map(() => () => 1).repartition(2)', /job\.ts:2: .*must be plain data/],
  ['rdd.sortBy((x) => (x > 1 ? x : "a"))', /job\.ts:2: .*sortBy cannot order/],
  ['rdd.repartition(0)', /job\.ts:2: .*from 1 to 100,000/],
  ['rdd.map((x) => x).take(rdd.count() + 1)', /job\.ts:2: .*cannot be used inside it/],
  ['{ rdd.count(); return rdd }', /Return one final action/],
  ['rdd.filter(() => false).reduce((a) => a)', /job\.ts:2: reduce needs at least one record/],
  ['rdd.map(() => ctx.accumulator())', /not inside a task/],
] as const)('%s gets a clear error', async ([pipeline, message]) => {
  await expect(outputOf([1, 2, 3], 2, pipeline)).rejects.toThrow(message)
})

test('whatever is shuffled comes back as it went in', () => {
  const options = {
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    stringUnit: 'binary',
  } as const
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.anything(options), fc.string({ minLength: 20, size: 'large' }))),
      (values) => {
        const encoder = new Encoder()
        for (const value of values) encoder.value(value)
        const decoder = new Decoder(encoder.bytes.subarray(0, encoder.length), encoder.shapes)
        expect(values.map(() => decoder.value())).toEqual(values)
      },
    ),
    {
      seed: 3,
      numRuns: 300,
      examples: [[['\ud800', 'é\0', -0, -(2 ** 31), 2 ** 31, JSON.parse('{"__proto__": 1}')]]],
    },
  )
})
