import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { diffOutputs } from '../../../engine/outputs/diff.ts'
import { job } from '../../support/jobs.ts'
import { scratch } from '../../support/scratch.ts'

function differ() {
  const files = scratch()
  let calls = 0
  return (baseline: unknown[], variant: unknown[], more = {}) => {
    const write = (name: string, records: unknown[]) => [
      files.write(`${calls}/${name}`, records.map((record) => `${JSON.stringify(record)}\n`).join('')),
    ]
    calls++
    const sides = { baseline: write('a', baseline), variant: write('b', variant) }
    return diffOutputs({
      ...sides,
      folder: files.path(`${calls}`),
      inputRecords: 1000,
      patienceMs: 60_000,
      bucketBytes: 64,
      ...more,
    })
  }
}

test('the records that only one side has are counted, in however many buckets', () => {
  const diff = differ()
  const records = fc.array(fc.tuple(fc.integer({ min: 0, max: 6 }), fc.constantFrom('a', 'é\n', null, 0.5)), {
    maxLength: 30,
  })
  fc.assert(
    fc.property(records, records, (a, b) => {
      const extra = b.map(String)
      const missing = a
        .map(String)
        .filter((text) => !(extra.includes(text) && extra.splice(extra.indexOf(text), 1)))
      expect(diff(a, b)).toMatchObject({ onlyInBaseline: missing.length, onlyInVariant: extra.length })
    }),
    { seed: 5, numRuns: 60 },
  )
})

test('sums added in any order count as rounding, in any order of records and keys', () => {
  const diff = differ()
  const terms = fc.array(
    fc.integer({ min: 1, max: 1e6 }).map((cents) => cents / 100),
    { minLength: 1, maxLength: 200 },
  )
  const add = (values: number[]) => values.reduce((a, b) => a + b)
  fc.assert(
    fc.property(fc.array(terms, { maxLength: 20 }), (groups) => {
      const forwards = groups.map((values, id) => ({ id, sum: add(values) }))
      const backwards = groups.map((values, id) => ({ sum: add(values.toReversed()), id })).reverse()
      expect(diff(forwards, backwards)).toMatchObject({ onlyInBaseline: 0, onlyInVariant: 0 })
    }),
    { seed: 6, numRuns: 60, examples: [[[Array(10).fill(0.1).concat(1)]]] },
  )
})

test.for([
  ['a cent', 1234.56, 1234.57],
  ['a millionth of a millionth more than rounding allows', 1.5, 1.5 + 2e-12],
  ['whole numbers, however large', 9e15, 9e15 + 1],
  ['a number and its text', 1, '1'],
] as const)('%s is a real difference', ([, a, b]) => {
  expect(differ()([a], [b])).toMatchObject({ onlyInBaseline: 1, onlyInVariant: 1 })
})

test('out of time, it still gives the first records that differ by position', () => {
  expect(differ()([1, 2], [1, 3], { patienceMs: -1 })).toEqual({
    first: { baseline: [{ position: 1, record: '2' }], variant: [{ position: 1, record: '3' }] },
    sameOrder: false,
  })
})

test('a comparison tells rounding from a real difference, and shows the first records that differ', async () => {
  const { verdicts, summary } = await job(`
    export const data = Array.from({ length: 3000 }, (_, i) => [i % 3, Math.sqrt(i)])
    const add = (a, b) => a + b
    export const variants = {
      grouped: (rdd) => rdd.groupByKey().mapValues((values) => values.reduce(add)),
      combined: (rdd) => rdd.reduceByKey(add),
      backwards: (rdd) => rdd.reduceByKey(add).sortBy(([key]) => -key),
      wrong: (rdd) => rdd.reduceByKey(add).map(([key, sum]) => [key, key === 1 ? 0 : sum]),
    }`).compare({ partitions: 7 })
  expect(verdicts.map(({ output }) => output)).toEqual(['identical', 'reordered', 'different'])
  expect(verdicts[0].message).toMatch(/Same output, same order, but for floating-point rounding/)
  expect(verdicts[2].difference?.first?.variant).toEqual([{ position: 1, record: '[1,0]' }])
  expect(summary).toMatch(/^wrong gives different output from grouped: 1 record differs\./)
})
