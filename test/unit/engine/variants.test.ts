import { expect, test } from 'vitest'
import { job, outputOf } from '../../support/jobs.ts'

const orders = (word = '') => `
export const data = Array.from({ length: 25 }, (_, id) => ({ id, price: id / 4, day: null, tags: ['a'] }))
export ${word} function setup() { return { rate: 2 } }
export ${word} function transform(order, { rate }) { return { ...order, doubled: order.price * rate } }
export ${word} function transformBatch(orders, db) { return orders.map((order) => ({ ...order, doubled: order.price * db.rate })) }
export ${word} function teardown(db) { db.rate = NaN }
export const sql = 'SELECT *, price * 2 AS doubled FROM input'`

test.for(['', 'async'])('%s batch, shared and builtin variants give the output of map', async (word) => {
  const variants = ['map', 'mapPartitions-batch', 'map-shared', 'builtin']
  const { runs, verdicts } = await job(orders(word)).compare({ variants, partitions: 5, batchSize: 2 })
  expect(runs.map(({ setups, teardowns }) => [setups, teardowns])).toEqual([
    [25, 25],
    [5, 5],
    [2, 2],
    [0, 0],
  ])
  for (const { records } of runs) expect(records).toEqual({ in: 25, out: 25 })
  expect(verdicts.map(({ output }) => output)).toEqual(['identical', 'identical', 'identical'])
  expect(runs.map(({ plan }) => plan?.steps.at(-1)?.calls)).toEqual([25, 5, 25, undefined])
  expect(runs[3].peakLiveHeapBytes).toBeUndefined()
})

test('batches stay within a partition, and must give one result for each record', async () => {
  const source = (result: string) => `export const data = [1, 2, 3, 4, 5, 6]
    export const transform = (x) => x
    export const transformBatch = (xs) => ${result}`
  const request = { partitions: 2, batchSize: 2 }
  expect(await job(source('xs.map(() => xs.length)')).output('mapPartitions-batch', request)).toEqual([
    2, 2, 1, 2, 2, 1,
  ])
  await expect(job(source('[0]')).output('mapPartitions-batch', request)).rejects.toThrow(
    /gave 1 result for 2 records/,
  )
})

test('SQL sees dates, long integers and pairs, and its values come back in the forms that jobs get', async () => {
  const it = job(`export const transform = (x) => x
    export const sql = 'SELECT day + 1 AS next, big + 1 AS big, 1.50 AS price, [big > 0] AS flags FROM input'`)
  const data = it.write('data.csv', 'day,big\n2024-02-28,9007199254740993\n')
  expect(await it.output('builtin', { data })).toEqual([
    { next: '2024-02-29', big: '9007199254740994', price: 1.5, flags: [true] },
  ])
  const pairs = job(
    `export const data = [['a', 1], ['a', 2]], transform = (x) => x, sql = 'SELECT _1, sum(_2) AS n FROM input GROUP BY 1'`,
  )
  expect(await pairs.output('builtin')).toEqual([{ _1: 'a', n: 3 }])
  const wrong = job(`export const data = [1], transform = (x) => x, sql = 'SELECT nothing_here FROM input'`)
  await expect(wrong.output('builtin')).rejects.toThrow(/nothing_here/)
})

test('take reads no more than it needs, and closes the iterators that it drops', async () => {
  const { run } = await job(`
    export const data = Array.from({ length: 100 }, (_, i) => i)
    export const setup = () => ({})
    const opening = (ctx) => function* (rows) { const db = ctx.setup(); try { yield* rows } finally { ctx.teardown(db) } }
    export const variants = {
      generator: (rdd, ctx) => rdd.mapPartitions(opening(ctx)).take(3),
      async: (rdd, ctx) => rdd.mapPartitions(async function* (rows) { yield* opening(ctx)(rows) }).take(3),
      flatMap: (rdd, ctx) => rdd.flatMap((x) => opening(ctx)([x, x, x, x])).take(3),
    }`).compare({ partitions: 10 })
  for (const [variant, read] of [
    ['generator', 3],
    ['async', 3],
    ['flatMap', 1],
  ] as const) {
    expect(run[variant]).toMatchObject({ records: { in: read, out: 3 }, setups: 1, teardowns: 1 })
  }
})

test('accumulators sum over workers, and a cache computes each record once', async () => {
  const { run } = await job(`
    export const data = Array.from({ length: 100 }, (_, i) => i)
    const twice = (keep) => (rdd, ctx) => {
      const calls = ctx.accumulator(1000, 'calls')
      const counted = keep(rdd.map((x) => (calls.add(1), x)))
      return counted.union(counted)
    }
    export const variants = { plain: twice((rdd) => rdd), cached: twice((rdd) => rdd.cache()) }`).compare({
    partitions: 1,
    repeats: 2,
  })
  expect(run.plain.accumulators).toEqual([{ name: 'calls', value: 1200 }])
  expect(run.cached.accumulators).toEqual([{ name: 'calls', value: 1100 }])
  expect(run.cached.fingerprint).toEqual(run.plain.fingerprint)
})

test('a sample has about the size asked for, with and without replacement', async () => {
  const sizes = `[[false, 0.1], [true, 2]]
    .map(([replace, fraction]) => ctx.parallelize(Array(10_000).fill(0), 4).sample(replace, fraction, 7).coalesce(1).glom().map((all) => all.length))
    .reduce((a, b) => a.union(b))`
  const [tenth, twice] = (await outputOf([], 1, sizes)) as number[]
  // Four standard deviations: 30 for the binomial and 141 for the Poisson.
  expect(Math.abs(tenth - 1000)).toBeLessThan(120)
  expect(Math.abs(twice - 20_000)).toBeLessThan(566)
})

test.for([
  ['rdd.keyBy(String).groupByKey().join(rdd.keyBy(String)).distinct().sortBy(String).zipWithIndex()', []],
  ['rdd.count()', [0]],
  ['rdd.take(2)', []],
  ['rdd.aggregate([], (a) => a, (a, b) => [...a, b])', [[[], [], []]]],
  ['rdd.repartition(2).glom()', [[], []]],
] as const)('on an empty dataset, %s', async ([pipeline, expected]) => {
  expect(await outputOf([], 3, pipeline)).toEqual(expected)
})

test('null and undefined cross a shuffle and a cache as themselves', async () => {
  const pipeline = 'ctx.parallelize([null, undefined], 1).cache().repartition(1).map((x) => String(x))'
  expect(await outputOf([], 1, pipeline)).toEqual(['null', 'undefined'])
})
