import { expect, test } from 'vitest'
import type { Run } from '../../../engine/model/run.ts'
import { data as sales } from '../../../resources/examples/preserves-partitioning.ts'
import { data as shopSales } from '../../../resources/examples/totals-by-key.ts'
import { data as lines } from '../../../resources/examples/word-count.ts'
import { example, outputChecks, SAME_RECORDS, sumByKey } from './example.ts'

const same = expect.stringMatching(SAME_RECORDS)
const asMap = (pairs: unknown[]) => new Map(pairs as [unknown, number][])

test('groupByKey shuffles all 100,000 words, and the others 200 words from each of 4 partitions', async () => {
  const it = example('word-count')
  const result = await it.compare()
  expect(result.runs.map(({ shuffledRecords }) => shuffledRecords)).toEqual([100_000, 800, 800])
  expect(outputChecks(result)).toEqual([same, same])
  const words = [...lines()].join(' ').split(' ')
  expect(asMap(await it.output('countFirst'))).toEqual(sumByKey(words.map((word) => [word, 1])))
})

test('one mapPartitions gives whole totals only over data that is partitioned by key', async () => {
  const it = example('totals-by-key')
  const result = await it.compare()
  expect(result.runs.map(({ records, stages }) => [records?.out, stages.length])).toEqual([
    [50, 2],
    [50, 2],
    [200, 1],
  ])
  expect(outputChecks(result)).toEqual([same, 'different'])
  expect(asMap(await it.output('oneStep'))).toEqual(sumByKey(shopSales()))
})

test('preservesPartitioning saves a stage, and the shuffle of one record for each shop', async () => {
  const result = await example('preserves-partitioning').compare()
  const shops = sumByKey(sales()).size
  expect(result.runs.map(({ stages, shuffledRecords }) => [stages.length, shuffledRecords])).toEqual([
    [3, 40_000 + shops],
    [2, 40_000],
  ])
  expect(outputChecks(result)).toEqual([same])
})

test('preservesPartitioning after a change of keys gives each country twice', async () => {
  const it = example('changed-keys')
  expect((await it.output('reshuffles')).sort()).toEqual([
    ['DE', 70],
    ['FR', 30],
  ])
  expect((await it.output('falsePromise')).sort()).toEqual([
    ['DE', 30],
    ['DE', 40],
    ['FR', 10],
    ['FR', 20],
  ])
})

test('one task gets nine tenths of the records, until repartition deals them out', async () => {
  const result = await example('skewed-key').compare()
  const largestTask = ({ stages }: Run): number =>
    Math.max(...stages[stages.length - 1].tasks.map(({ records }) => records?.in ?? NaN))
  expect(largestTask(result.run.skewed)).toBeGreaterThanOrEqual(2_700)
  // Each of the 8 partitions before it can give a task one record more than its share.
  expect(largestTask(result.run.repartitioned)).toBeLessThanOrEqual(3_000 / 8 + 8)
  expect(result.runs.map(({ shuffledRecords }) => shuffledRecords)).toEqual([3_000, 6_000])
  expect(outputChecks(result)).toEqual(['reordered'])
})
