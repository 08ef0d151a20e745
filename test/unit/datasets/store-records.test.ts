import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { openRows } from '../../../engine/datasets/row-reader.ts'
import { storeRecords } from '../../../engine/datasets/store-records.ts'
import type { StoredDataset } from '../../../engine/datasets/stored-dataset.ts'
import { newFolder, recordsOf, type Row } from './scratch.ts'

function store(records: Iterable<unknown> | AsyncIterable<unknown>): Promise<StoredDataset> {
  return storeRecords(records, newFolder(), 'job.ts')
}

test('any values come back as their structured clones', async () => {
  const value = fc.anything({
    maxDepth: 2,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
    withBoxedValues: true,
    stringUnit: 'binary',
  })
  const property = fc.asyncProperty(fc.array(value, { maxLength: 80, size: 'max' }), async (records) => {
    expect(recordsOf(await store(records))).toStrictEqual(structuredClone(records))
  })
  await fc.assert(property, { seed: 4, numRuns: 60 })
})

test('awkward values survive alone, in a column and nested', async () => {
  const values = [
    0,
    -0,
    NaN,
    2 ** 31,
    -(2 ** 31),
    '',
    '\ud800',
    '\ufeffé',
    'D0',
    null,
    undefined,
    0n,
    -(2n ** 70n),
  ]
  for (const wrap of [(v: unknown) => v, (v: unknown) => ({ v }), (v: unknown) => ['k', [v]]]) {
    expect(recordsOf(await store(values.map(wrap)))).toStrictEqual(values.map(wrap))
  }
  expect(recordsOf(await store([0, -0]))).toStrictEqual([0, -0])
})

test('keys keep their order and their absence when the shape changes late', async () => {
  const records: Row[] = Array.from({ length: 5000 }, (_, a) => ({ a, b: `x${a}` }))
  records.push({ b: 1, a: 2 }, { a: undefined }, {}, JSON.parse('{"__proto__": {"c": 1}}') as Row)
  for (let i = 0; i < 100; i++) records.push({ [`key${i}`]: i })
  expect((recordsOf(await store(records)) as Row[]).map(Object.entries)).toStrictEqual(
    records.map(Object.entries),
  )
})

test('references within a record survive', async () => {
  const shared = [1]
  const loop: Row = {}
  loop.self = loop
  const [pair, copy] = recordsOf(await store([{ a: shared, b: shared }, loop])) as Row[]
  expect(pair.a).toBe(pair.b)
  expect(copy.self).toBe(copy)
})

test('a generator may reuse one object, and may be async', async () => {
  async function* reusing(): AsyncGenerator<unknown> {
    const record = { n: 0, list: [0] }
    for (; record.n < 2; record.list[0] = ++record.n) yield record
  }
  const dataset = await store(reusing())
  expect(recordsOf(dataset)).toEqual([0, 1].map((n) => ({ n, list: [n] })))
  expect(dataset.columns.map(({ name, type }) => `${name} ${type}`)).toEqual(['n integer', 'list nested'])
})

test('a job that changes a record does not change the next reading of it', async () => {
  const reader = openRows(await store([{ list: [1] }]))
  reader.load(0, 1)
  ;(reader.row(0) as { list: number[] }).list.push(2)
  expect(reader.row(0)).toEqual({ list: [1] })
  reader.close()
})

test('any range gives exactly its records', async () => {
  const records = Array.from({ length: 7000 }, (_, i) => [i, i < 3000 ? i / 2 : `n${i % 9}`])
  const dataset = await store(records)
  const property = fc.property(fc.nat(7000), fc.nat(7000), (a, b) => {
    const [start, end] = [Math.min(a, b), Math.max(a, b)]
    expect(recordsOf(dataset, start, end).join()).toBe(records.slice(start, end).join())
  })
  await fc.assert(property, { seed: 5, numRuns: 30 })
  expect(() => recordsOf(dataset, 7000, 7001)).toThrow(RangeError)
})

test('a window holds few rows when they are long or wide', async () => {
  const long = Array.from({ length: 100 }, (_, i) => String(i).padEnd(50_000))
  const wide = Array<Row>(100).fill(Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`c${i}`, i])))
  for (const records of [long, wide]) {
    const reader = openRows(await store(records))
    expect(reader.load(0, 100)).toBeLessThan(5)
    expect(reader.row(0)).toEqual(records[0])
    reader.close()
  }
})

test('very wide records keep awkward keys and mix with other shapes', async () => {
  const keys = ['__proto__', ...Array.from({ length: 600 }, (_, i) => `c${i}`)]
  const records = [Object.fromEntries(keys.map((key) => [key, [key]])), { c1: 1 }, [1, 2], 'x']
  expect(JSON.stringify(recordsOf(await store(records)))).toBe(JSON.stringify(records))
})

test('no records make an empty dataset', async () => {
  const dataset = await store([])
  expect([dataset.rows, dataset.columns, recordsOf(dataset)]).toEqual([0, [], []])
})

test('the fingerprint follows the data', async () => {
  const datasets = await Promise.all([[{ a: 1 }], [{ a: 1 }], [{ a: 2 }], [{ b: 1 }]].map(store))
  const prints = datasets.map((dataset) => dataset.fingerprint)
  expect(prints.map((print) => prints.indexOf(print))).toEqual([0, 0, 2, 3])
})

test('a function in a record is refused, and a lost class is reported', async () => {
  await expect(store([1, { f: () => 1 }])).rejects.toThrow(/^job\.ts, record 2: .*no functions/)
  class Order {
    id = 1
  }
  expect((await store([new Order()])).warnings.join()).toContain('class Order')
})
