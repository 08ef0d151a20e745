import { expect, test } from 'vitest'
import { profileDataset } from '../../../engine/open-dataset.ts'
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

test('a nested key has the counts that Python finds', async (context) => {
  needs(context, 'shared')
  const path = sharedPath('data', 'real', 'earthquakes.json')
  const { keys } = await profileDataset({ path, keyColumn: 'properties.net' }, job().runtime)
  expect([keys?.distinct, keys?.top[0]]).toEqual([12, { key: 'ci', rows: 386 }])
})

test('among 300,000 keys the most frequent is counted exactly', async () => {
  const { write, runtime } = job()
  const rare = Array.from({ length: 300_000 }, (_, i) => `k${i}\n`).join('')
  const path = write('in.csv', `key\nhot\n${rare}${'hot\n'.repeat(99)}`)
  const { keys } = await profileDataset({ path, keyColumn: 'key', read: { header: true } }, runtime)
  expect([keys?.distinct, keys?.top[0]]).toEqual([undefined, { key: 'hot', rows: 100 }])
})
