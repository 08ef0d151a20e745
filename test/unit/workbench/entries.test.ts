import { mkdirSync, readFileSync } from 'node:fs'
import Sqlite from 'better-sqlite3'
import { expect, onTestFinished, test, vi } from 'vitest'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { PageRequest } from '../../../src/workbench/history/api.ts'
import { History } from '../../../src/workbench/history/history.ts'
import { scratch } from '../../support/scratch.ts'
import { aComparison } from './comparison.ts'

const onDay = (day: number, changes: Partial<Comparison> = {}): Comparison =>
  aComparison({ id: `day${day}`, createdAt: `2026-01-0${day}T00:00:00.000Z`, ...changes })

async function historyOf(comparisons: Comparison[], folder = scratch().folder): Promise<History> {
  const history = new History(folder)
  onTestFinished(() => history.close())
  for (const comparison of comparisons) await history.save(comparison)
  return history
}

async function idsOf(history: History, request: PageRequest = {}): Promise<string[]> {
  return (await history.page(request)).entries.map(({ id }) => id)
}

test('pages hold the pinned first, then the newest, and say whether there are more', async () => {
  const history = await historyOf([1, 2, 3, 4].map((day) => onDay(day)))
  await history.edit({ id: 'day1', pinned: true })
  expect(await history.page({ limit: 2 })).toMatchObject({
    entries: [{ id: 'day1' }, { id: 'day4' }],
    hasMore: true,
  })
  expect(await history.page({ limit: 2, offset: 2 })).toMatchObject({
    entries: [{ id: 'day3' }, { id: 'day2' }],
    hasMore: false,
  })
  expect(await idsOf(history, { search: 'job.ts', limit: 2, offset: 1 })).toEqual(['day4', 'day3'])
  expect((await history.list())[0].id).toBe('day4')
})

test('a search wants every word, in any case, and has no wildcards', async () => {
  const history = await historyOf([onDay(1), onDay(2)])
  await history.edit({ id: 'day1', name: 'Überlauf' })
  await history.edit({ id: 'day1', note: '100% of rows' })
  expect(await idsOf(history, { search: ' ÜBERLAUF  rows mappartitions' })).toEqual(['day1'])
  expect(await idsOf(history, { search: '%' })).toEqual(['day1'])
  expect(await idsOf(history, { search: 'überlauf _' })).toEqual([])
  expect(await history.edit({ id: 'day1', name: ' ' })).toMatchObject({
    name: undefined,
    note: '100% of rows',
  })
})

test('a deleted entry comes back whole for a week, and then leaves no trace in the file', async () => {
  const history = await historyOf([onDay(1), onDay(2)])
  await history.edit({ id: 'day1', note: 'my secret note' })
  await expect(history.delete(['day2', 'missing'])).rejects.toThrow('"missing"')
  await history.delete(['day1'])
  expect(await idsOf(history)).toEqual(['day2'])
  await expect(history.get('day1')).rejects.toThrow('no comparison')

  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const reopenAfter = (days: number): void => {
    history.close()
    vi.setSystemTime(Date.now() + days * 86_400_000)
  }
  reopenAfter(6.9)
  await history.restore(['day1'])
  expect(await history.get('day1')).toEqual(onDay(1))
  expect(await history.entry('day1')).toMatchObject({ note: 'my secret note' })

  await history.delete(['day1'])
  reopenAfter(7.1)
  await expect(history.restore(['day1'])).rejects.toThrow('No deleted comparison')
  history.close()
  expect(readFileSync(history.path).includes('day1')).toBe(false)
})

test('a trend follows one file, marks what changed, and reads no document', async () => {
  const job = { name: 'job.ts', path: '/jobs/job.ts', source: 'edited' }
  const data = (fingerprint: string) => ({ name: 'a.csv', rows: 5, columns: [], fingerprint })
  const history = await historyOf([
    onDay(3, { job, dataset: data('two') }),
    onDay(1, { dataset: data('one') }),
    onDay(2, { job, dataset: data('one') }),
    onDay(4, { job: { ...job, path: '/other/job.ts' } }),
    onDay(5),
  ])
  await history.delete(['day5'])
  new Sqlite(history.path).exec('DELETE FROM documents').close()
  const { points } = await history.trend('day2')
  expect(points.map(({ id, changes }) => [id, ...changes.map(({ what }) => what)])).toEqual([
    ['day1'],
    ['day2', 'source'],
    ['day3', 'data'],
  ])
  expect(points[0].runs).toEqual([
    { variant: 'map', status: 'ok', setups: 12_345, medianMs: 2 },
    { variant: 'mapPartitions', status: 'failed' },
  ])
})

test('a history of the first schema opens whole, and has a trend despite a damaged document', async () => {
  const files = scratch()
  mkdirSync(files.path('home'))
  const db = new Sqlite(files.path('home', 'history.sqlite')).exec(`
    CREATE TABLE comparisons (id TEXT PRIMARY KEY, created_at TEXT NOT NULL, job TEXT, dataset TEXT, variants TEXT NOT NULL, summary TEXT NOT NULL) STRICT;
    CREATE INDEX comparisons_by_time ON comparisons (created_at);
    CREATE TABLE documents (id TEXT PRIMARY KEY REFERENCES comparisons ON DELETE CASCADE, json TEXT NOT NULL) STRICT;
    PRAGMA user_version = 1`)
  for (const old of [onDay(1), onDay(2)]) {
    db.prepare("INSERT INTO comparisons VALUES (?, ?, 'job.ts', NULL, '[]', '')").run(old.id, old.createdAt)
    db.prepare('INSERT INTO documents VALUES (?, ?)').run(
      old.id,
      old.id === 'day1' ? JSON.stringify(old) : '{',
    )
  }
  db.close()
  const history = await historyOf([onDay(3)], files.path('home'))
  expect(await history.get('day1')).toEqual(onDay(1))
  expect(await idsOf(history)).toEqual(['day3', 'day2', 'day1'])
  expect((await history.trend('day3')).points.map(({ id }) => id)).toEqual(['day1', 'day3'])
})
