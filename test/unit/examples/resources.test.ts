import Database from 'better-sqlite3'
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { data as visits } from '../../../resources/examples/file-per-partition.ts'
import { parseJsonLines } from '../../support/cli.ts'
import { example, exampleInOwnFolder, outputChecks } from './example.ts'

const upTo = (last: number): number[] => Array.from({ length: last }, (_, index) => index + 1)

test('only the list breaks the heap limit, and it fits in smaller partitions', async () => {
  const it = example('lazy-or-list')
  const { runs } = await it.compare()
  expect(runs).toMatchObject([
    { variant: 'mapPartitions', status: 'ok', records: { out: 100_000 } },
    { variant: 'mapPartitions-list', status: 'failed', error: { kind: 'heap-limit' } },
  ])
  expect(runs[0].peakLiveHeapBytes).toBeLessThan(4e6)
  expect((await it.compare({ variants: ['mapPartitions-list'], partitions: 8 })).runs[0].status).toBe('ok')
})

test('closing too early fails, never closing leaks, and closing at the end does neither', async () => {
  const result = await example('closing-connections').compare()
  expect(result.run).toMatchObject({
    generator: { setups: 4, teardowns: 4, records: { out: 2_000 } },
    iteratorClass: { setups: 4, teardowns: 4 },
    never: { setups: 4, teardowns: 0 },
    tooEarly: { status: 'failed', error: { message: expect.stringContaining('connection is not open') } },
  })
  expect(outputChecks(result).slice(0, 2)).toEqual(['identical', 'identical'])
})

test('the hand-written iterator also closes its connection when it is dropped', async () => {
  const more =
    'export const variants = { take: (rdd, ctx) => original.variants.iteratorClass(rdd, ctx).take(2) }'
  const { runs } = await exampleInOwnFolder('closing-connections', more).compare()
  expect(runs).toMatchObject([{ status: 'ok', setups: 1, teardowns: 1 }])
})

test('after many passes, each partition’s file holds its records once', async () => {
  const it = exampleInOwnFolder('file-per-partition')
  const result = await it.compare()
  expect(outputChecks(result)).toEqual(['identical'])
  expect(result.run.allAtOnce.peakLiveHeapBytes).toBeGreaterThan(
    result.run.inChunks.peakLiveHeapBytes ?? Infinity,
  )
  const files = readdirSync(it.folder)
    .filter((name) => name.startsWith('part-'))
    .sort()
  expect(files).toEqual([0, 1, 2, 3].map((index) => `part-0000${index}.jsonl`))
  const all = [...visits()]
  for (const [index, file] of files.entries()) {
    expect(parseJsonLines(readFileSync(it.path(file), 'utf8'))).toEqual(
      all.slice(index * 10_000, (index + 1) * 10_000),
    )
  }
})

function idsByArrival(path: string): number[] {
  const db = new Database(path)
  const ids = db.prepare<[], number>('SELECT id FROM orders ORDER BY arrival').pluck().all()
  db.close()
  return ids
}

test('foreach opens 800 connections against 8, and many passes leave each order once', async () => {
  const it = exampleInOwnFolder('foreach-writes')
  const { runs } = await it.compare()
  expect(runs).toMatchObject([
    { setups: 800, teardowns: 800 },
    { setups: 8, teardowns: 8 },
  ])
  expect(idsByArrival(it.path('orders.db')).sort((a, b) => a - b)).toEqual(upTo(800))
  for (const { order } of runs) {
    expect(order?.input.length).toBeGreaterThan(0)
    expect(order?.collected).toEqual(order?.input)
  }
})

test.for(['foreach', 'foreachPartition'])(
  'under %s a slow partition arrives late in the table, though it is collected first',
  async (variant) => {
    // Holding the first partition back until the second is written makes the race come out one way.
    const it = exampleInOwnFolder(
      'foreach-writes',
      `
    const held = (rdd, ctx) => rdd.mapPartitionsWithIndex((index, rows) => {
      const { db } = original.setup(ctx.prepared)
      while (index === 0 && !db.prepare('SELECT 1 FROM orders WHERE id = 800').get());
      db.close()
      return rows
    })
    export const variants = { it: (rdd, ctx) => original.variants.${variant}(held(rdd, ctx), ctx) }`,
    )
    await it.output('it', { partitions: 2, budgetSeconds: 30 })
    expect(idsByArrival(it.path('orders.db'))).toEqual([...upTo(800).slice(400), ...upTo(400)])
  },
)
