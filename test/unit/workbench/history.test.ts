import { existsSync, readFileSync } from 'node:fs'
import Sqlite from 'better-sqlite3'
import { expect, onTestFinished, test } from 'vitest'
import { History } from '../../../src/workbench/history/history.ts'
import { migrate } from '../../../src/workbench/history/migrations.ts'
import { withTasks } from '../../../engine/model/task-blocks.ts'
import { seeded } from '../../../resources/examples/seeded.ts'
import { scratch } from '../../support/scratch.ts'
import { aComparison } from './comparison.ts'

function openHistory(folder = scratch().folder): History {
  const history = new History(folder)
  onTestFinished(() => history.close())
  return history
}

function execute(path: string, sql: string): void {
  new Sqlite(path).exec(sql).close()
}

test('a saved comparison is there after a restart', async () => {
  const { folder } = scratch()
  const before = openHistory(folder)
  await before.save(aComparison())
  before.close()

  const after = openHistory(folder)
  expect(await after.get('aaaa1111')).toEqual(aComparison())
  expect(await after.list()).toEqual([
    {
      id: 'aaaa1111',
      createdAt: '2026-01-02T03:04:05.000Z',
      job: 'job.ts',
      variants: ['map', 'mapPartitions'],
      summary: 'mapPartitions failed.',
    },
  ])
})

test.for([499, 500, 1201])('a stage of %i tasks with varied fields is read back whole', async (count) => {
  const below = seeded(count)
  const maybe = <Value>(value: Value) => (below(3) === 0 ? undefined : value)
  const comparison = aComparison()
  const tasks = Array.from({ length: count }, (_, partition) => ({
    ...{
      partition,
      worker: `é${below(2)}`,
      status: 'ok' as const,
      startMs: 0,
      endMs: below(99) / 7,
      runMs: 1,
    },
    records: { in: 5, out: maybe(below(2)) },
    setups: partition < 600 ? undefined : 0,
    held: maybe({ records: 1, bytes: below(9) }),
    setupTimeline: { atMs: [below(9)], setups: [1], teardowns: [0] },
  }))
  comparison.runs[0].stages = [{ id: 0, attempt: 0, name: 'map', tasks }]
  const history = openHistory()
  await history.save(comparison)
  const expected = JSON.parse(JSON.stringify(comparison))
  expect(await history.get('aaaa1111')).toStrictEqual(expected)
  expect(JSON.parse(await history.getJson('aaaa1111'))).toStrictEqual(expected)
  const stored = await history.getJson('aaaa1111', true)
  expect(stored.includes('taskBlocks')).toBe(count >= 500)
  expect(withTasks(JSON.parse(stored))).toStrictEqual(expected)
})

test('the newest is listed first, whatever the order of saving', async () => {
  const history = openHistory()
  await Promise.all(
    ['2025', '2027', '2026'].map((id) =>
      history.save(aComparison({ id, createdAt: `${id}-01-01T00:00:00.000Z` })),
    ),
  )
  expect((await history.list()).map(({ id }) => id)).toEqual(['2027', '2026', '2025'])
})

test('reading an empty history creates nothing', async () => {
  const home = scratch().path('home')
  expect(await openHistory(home).list()).toEqual([])
  await expect(openHistory(home).get('abc')).rejects.toThrow('no comparison with the id "abc"')
  expect(existsSync(home)).toBe(false)
})

test('the start of an id is enough when only one starts so', async () => {
  const history = openHistory()
  for (const id of ['ab', 'ab12', 'ab34']) await history.save(aComparison({ id }))
  expect((await history.get('ab3')).id).toBe('ab34')
  expect((await history.get('ab')).id).toBe('ab')
  await expect(history.get('a')).rejects.toThrow('More than one')
  await expect(history.get('%')).rejects.toThrow('no comparison')
})

test('a database from a newer version is refused and left as it was', async () => {
  const history = openHistory()
  execute(history.path, 'CREATE TABLE future (x); PRAGMA user_version = 99')
  const bytes = readFileSync(history.path)
  await expect(history.list()).rejects.toThrow('newer Partscope')
  await expect(history.save(aComparison())).rejects.toThrow('newer Partscope')
  expect(readFileSync(history.path).equals(bytes)).toBe(true)
})

test.for([
  ['{"format":1', 'set aside'],
  ['{"format":1,"id":7}', 'damaged at id'],
  ['{"format":2}', 'newer Partscope'],
])('the document %s is still listed, but refused when opened', async ([json, reason]) => {
  for (const read of ['get', 'getJson'] as const) {
    const history = openHistory()
    await history.save(aComparison())
    execute(history.path, `UPDATE documents SET gzip = NULL, json = '${json}'`)
    expect(await history.list()).toHaveLength(1)
    await expect(history[read]('aaaa1111')).rejects.toThrow(reason)
  }
})

test('the JSON that the page gets keeps any text, and is never of a newer format', async () => {
  const history = openHistory()
  const comparison = { ...aComparison(), summary: 'é – 38× 🙂 \\u00e9 \\é \ud800' }
  await history.save(comparison)
  expect(JSON.parse(await history.getJson('aaaa1111'))).toEqual(comparison)
  await history.save({ ...comparison, id: 'bbbb', format: 12 as never })
  await expect(history.getJson('bbbb')).rejects.toThrow('newer Partscope')
})

test('a migration that fails is undone whole, and those before it stay', () => {
  const db = new Sqlite(':memory:')
  expect(() => migrate(db, ['CREATE TABLE one (x)', 'CREATE TABLE two (x); NONSENSE'])).toThrow(
    'syntax error',
  )
  expect(db.pragma('user_version', { simple: true })).toBe(1)
  expect(db.prepare('SELECT name FROM sqlite_schema').pluck().all()).toEqual(['one'])

  migrate(db, ['CREATE TABLE one (x)', 'CREATE TABLE two (x)'])
  expect(db.pragma('user_version', { simple: true })).toBe(2)
})
