import { expect, test } from 'vitest'
import { data as logLines } from '../../../resources/examples/map-then-filter.ts'
import { example, outputChecks, stepsOf } from './example.ts'

test.for(['mapPartitions', 'glom'])(
  '%s finds the sums 1, 5, 4, 11 and the lengths 1, 2, 1, 2',
  async (variant) => {
    expect(await example('partition-sums').output(variant)).toEqual([
      { sum: 1, length: 1 },
      { sum: 5, length: 2 },
      { sum: 4, length: 1 },
      { sum: 11, length: 2 },
    ])
  },
)

test.for(['flatMap', 'mapPartitions'])('%s flattens the squares to 1, 1, 4, 1, 4, 9', async (variant) => {
  expect(await example('flat-map-squares').output(variant)).toEqual([1, 1, 4, 1, 4, 9])
})

test.for(['onValues', 'byHand'])('%s keeps the keys', async (variant) => {
  expect(await example('keep-keys').output(variant)).toEqual([
    ['fruit', 'APPLE'],
    ['fruit', 'PEAR'],
    ['herb', 'MINT'],
  ])
})

test.for(['flatMap', 'customIterator'])('%s splits one record into five', async (variant) => {
  expect(await example('one-to-many').output(variant)).toEqual(['a', 'a', 'a', 'a', 'a'])
})

test('map gives a record for every line and filter drops the nulls, as one mapPartitions does', async () => {
  const result = await example('map-then-filter').compare()
  const failures = [...logLines()].filter((line) => / 5\d\d$/.test(line)).length
  expect(stepsOf(result.run.mapThenFilter, 'map')).toMatchObject([{ calls: 100_000, records: 100_000 }])
  expect(stepsOf(result.run.mapThenFilter, 'filter')).toMatchObject([{ calls: 100_000, records: failures }])
  expect(stepsOf(result.run.oneStep, 'mapPartitions')).toMatchObject([{ calls: 8, records: failures }])
  expect(outputChecks(result)).toEqual(['identical'])
})

test('a running total starts again in each partition', async () => {
  const it = example('running-total')
  expect(await it.output('onePartition')).toEqual([1, 3, 6, 10, 15, 21, 28, 36])
  expect(await it.output('eachPartition')).toEqual([1, 3, 6, 10, 5, 11, 18, 26])
  expect(await it.output('eachPartition', { partitions: 4 })).toEqual([1, 3, 3, 7, 5, 11, 7, 15])
})

test('3 visitors become 5 in two partitions and 7 in four, unless they are partitioned by key', async () => {
  const it = example('drop-repeats')
  expect(await it.output('onePartition')).toEqual(['ann', 'bob', 'cy'])
  expect(await it.output('eachPartition')).toEqual(['ann', 'bob', 'bob', 'cy', 'ann'])
  expect(await it.output('eachPartition', { partitions: 4 })).toHaveLength(7)
  expect((await it.output('partitionedByKey', { partitions: 4 })).sort()).toEqual(['ann', 'bob', 'cy'])
})

test.for(['zipWithUniqueId', 'withIndex'])(
  '%s numbers partitions of 2, 3, 2 and 3 records in steps of 4',
  async (variant) => {
    const ids = [0, 4, 1, 5, 9, 2, 6, 3, 7, 11]
    expect(await example('unique-ids').output(variant)).toEqual(
      ids.map((id, index) => ['abcdefghij'[index], id]),
    )
  },
)
