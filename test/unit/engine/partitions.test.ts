import { expect, test } from 'vitest'
import { job, outputOf } from '../../support/jobs.ts'

const six = [1, 2, 3, 4, 5, 6]

test('ten records in four partitions are cut 2, 3, 2, 3, as Scala cuts them', async () => {
  expect(await outputOf([...'abcdefghij'], 4, 'rdd.glom().map((p) => p.join(""))')).toEqual([
    'ab',
    'cde',
    'fg',
    'hij',
  ])
})

test('six records in four partitions sum to 1, 5, 4 and 11', async () => {
  const sums = 'rdd.mapPartitions((rows) => [[...rows].reduce((a, b) => a + b, 0)])'
  expect(await outputOf(six, 4, sums)).toEqual([1, 5, 4, 11])
})

test.for([
  [
    'map, filter and flatMap',
    'rdd.map((x) => x * 10).filter((x) => x > 40).flatMap((x) => [x, -x])',
    [50, -50, 60, -60],
  ],
  [
    'the same, async',
    'rdd.map(async (x) => x * 10).filter(async (x) => x > 40).flatMap(async function* (x) { yield x; yield -x })',
    [50, -50, 60, -60],
  ],
  [
    'a promise for only some records',
    'rdd.map((x) => (x % 2 ? Promise.resolve(-x) : x))',
    [-1, 2, -3, 4, -5, 6],
  ],
  ['a thenable that is no Promise', 'rdd.map((x) => ({ then: (give) => give(x + 1) }))', [2, 3, 4, 5, 6, 7]],
  [
    'the partition index',
    'rdd.mapPartitionsWithIndex((i, rows) => rows.map((x) => i * 10 + x))',
    [1, 2, 3, 14, 15, 16],
  ],
  [
    '`for await` after an async step',
    'rdd.map(async (x) => x).mapPartitions(async function* (rows) { let s = 0; for await (const x of rows) yield (s += x) })',
    [1, 3, 6, 4, 9, 15],
  ],
  [
    'overlapping reads after an async step',
    'rdd.map(async (x) => x).mapPartitions((rows) => { const it = rows[Symbol.asyncIterator](); return [it.next(), it.next()].map((p) => p.then((s) => s.value)) })',
    [1, 2, 4, 5],
  ],
  [
    'glom after an async step',
    'rdd.map(async (x) => x).glom()',
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
  ],
  [
    'rows that stay open after a break',
    'rdd.mapPartitions((rows) => { for (const _ of rows) break; return rows })',
    [2, 3, 5, 6],
  ],
  [
    'rows that are empty when read again',
    'rdd.mapPartitions((rows) => [[...rows].length, [...rows].length])',
    [3, 0, 3, 0],
  ],
  ['a bare iterator', 'rdd.mapPartitions((rows) => ({ next: () => rows.next() }))', six],
  ['groups of rows', 'rdd.mapPartitions((rows) => rows.grouped(2))', [[1, 2], [3], [4, 5], [6]]],
  [
    'null and undefined outputs',
    'rdd.map((x) => [null, undefined, x][x % 3])',
    [null, 2, null, null, 5, null],
  ],
] as const)('%s', async ([, pipeline, expected]) => {
  expect(await outputOf(six, 2, pipeline)).toEqual(expected)
})

test('a pipeline is lazy: each record passes every step before the next is read', async () => {
  const pipeline = `{ const log = []; return rdd.map((x) => (log.push('a' + x), x)).map((x) => (log.push('b' + x), log.join(' '))) }`
  expect((await outputOf([1, 2], 1, pipeline)).at(-1)).toBe('a1 b1 a2 b2')
})

test('a plain `for` after an async step says to use `for await`', async () => {
  const pipeline = 'rdd.map(async (x) => x).mapPartitions(function* (rows) { for (const x of rows) yield x })'
  await expect(outputOf(six, 2, pipeline)).rejects.toThrow(/job\.ts:2.*for await/)
})

test('a mapPartitions function that returns no iterable is told so, with its line', async () => {
  await expect(outputOf(six, 2, 'rdd.mapPartitions((rows) => { rows.map(String) })')).rejects.toThrow(
    /job\.ts:2.*mapPartitions must return an iterable, but it returned undefined/,
  )
})

const counted = (data: string, word = '') => `
export const data = ${data}
export ${word} function setup() { return { open: true } }
export ${word} function transform(x, db) { if (!db.open) throw new Error('closed'); return x * 2 }
export ${word} function teardown(db) { db.open = false }`
const variants = ['map', 'mapPartitions', 'mapPartitions-list']

test.for([
  ['a sync job', counted('[1, 2, 3, 4, 5]'), 2, 5],
  ['an async job', counted('[1, 2, 3, 4, 5]', 'async'), 2, 5],
  ['more partitions than rows', counted('[1, 2]'), 7, 2],
  ['an empty dataset', counted('[]'), 3, 0],
] as const)(
  '%s sets up once for each record, or for each partition',
  async ([, source, partitions, rows]) => {
    const { runs, verdicts } = await job(source).compare({ variants, partitions })
    expect(runs.map(({ setups, teardowns }) => [setups, teardowns])).toEqual([
      [rows, rows],
      [partitions, partitions],
      [partitions, partitions],
    ])
    for (const run of runs) expect(run.records).toEqual({ in: rows, out: rows })
    expect(verdicts.map(({ output }) => output)).toEqual(['identical', 'identical'])
  },
)

test('without a setup export there are no setups', async () => {
  const { runs } = await job('export const data = [1, 2]; export const transform = (x) => x').compare()
  expect(runs.map(({ variant, setups, teardowns }) => [variant, setups, teardowns])).toEqual([
    ['map', 0, 0],
    ['mapPartitions', 0, 0],
  ])
})
