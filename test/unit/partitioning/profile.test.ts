import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import type { PartitionBy } from '../../../engine/model/partitioning.ts'
import { profileDataset } from '../../../engine/commands/open-dataset.ts'
import { job } from '../../support/jobs.ts'
import { needs, sharedPath } from '../../support/needs.ts'

const GLOM = 'export const variants = { it: (rdd) => rdd.map((row) => row.id).glom() }'

test('each file of a folder is a partition, and a null key goes to partition 0', async () => {
  const { write, path, output } = job(GLOM)
  write('in/part-0.csv', 'id,key\n1,a\n2,\n')
  write('in/part-1.csv', 'id,key\n3,a\n')
  const request = { data: path('in'), partitions: 3 }
  expect(await output('it', { ...request, partitionBy: { kind: 'file' } })).toEqual([[1, 2], [3]])
  expect(await output('it', { ...request, partitionBy: { kind: 'hash', column: 'key' } })).toEqual([
    [2],
    [1, 3],
    [],
  ])
})

test('every real file with a key has the counts that Python finds', async (context) => {
  needs(context, 'shared')
  type Answer = { key?: string; distinct: number; top: [string, number][] }
  const answers: Record<string, Answer> = JSON.parse(
    readFileSync(sharedPath('data', 'real', 'EXPECTED.json'), 'utf8'),
  )
  const keyed = Object.entries(answers).filter(([, { key }]) => key)
  expect(keyed.map(([, { key }]) => key)).toContain('properties.net')
  const { runtime } = job()
  for (const [name, { key, distinct, top }] of keyed) {
    const { keys } = await profileDataset({ path: sharedPath('data', 'real', name), keyColumn: key }, runtime)
    expect(keys?.distinct, name).toBe(distinct)
    // Python counted the text, and a job receives a rate as a number.
    const expected = top.map(([text, rows]) => ({ key: key === 'rate' ? Number(text) : text, rows }))
    expect(keys?.top.slice(0, top.length), name).toEqual(expected)
  }
})

test.for<PartitionBy>([{ kind: 'range' }, { kind: 'file' }, { kind: 'hash', column: 'key' }])(
  "by $kind, a comparison's tasks read the rows that the profile gave their partitions",
  async (partitionBy) => {
    const { write, path, compare, runtime } = job(
      'export const variants = { it: (rdd) => rdd.map((row) => row) }',
    )
    for (const [part, length] of [700, 3, 2500].entries())
      write(
        `in/part-${part}.csv`,
        `id,key\n${Array.from({ length }, (_, i) => `${i},k${(i * i) % 11}\n`).join('')}`,
      )
    const { rowsPerPartition } = await profileDataset(
      { path: path('in'), partitions: 7, partitionBy },
      runtime,
    )
    const { run } = await compare({ data: path('in'), partitions: 7, partitionBy })
    const tasks = run.it.stages[0].tasks.toSorted((a, b) => a.partition - b.partition)
    expect(tasks.map((task) => task.records?.in)).toEqual(rowsPerPartition)
    expect(rowsPerPartition.reduce((a, b) => a + b)).toBe(3203)
  },
)

test('hashing a nested field gives the same records as ranges, in another order', async (context) => {
  needs(context, 'shared')
  const { output } = job('export const variants = { it: (rdd) => rdd }')
  const data = sharedPath('data', 'real', 'earthquakes.json')
  const lines = async (partitionBy: PartitionBy): Promise<string[]> =>
    (await output('it', { data, partitionBy })).map((record) => JSON.stringify(record))
  const ranges = await lines({ kind: 'range' })
  const hashed = await lines({ kind: 'hash', column: 'properties.net' })
  expect(hashed).toHaveLength(1707)
  expect(hashed).not.toEqual(ranges)
  expect(hashed.toSorted()).toEqual(ranges.toSorted())
})

test('among 300,000 keys the most frequent is counted exactly', async () => {
  const { write, runtime } = job()
  const rare = Array.from({ length: 300_000 }, (_, i) => `k${i}\n`).join('')
  const path = write('in.csv', `key\nhot\n${rare}${'hot\n'.repeat(99)}`)
  const { keys } = await profileDataset({ path, keyColumn: 'key', read: { header: true } }, runtime)
  expect([keys?.distinct, keys?.top[0]]).toEqual([undefined, { key: 'hot', rows: 100 }])
})
