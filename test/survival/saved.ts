import { createHash } from 'node:crypto'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { expect } from 'vitest'
import type { Comparison } from '../../engine/model/comparison.ts'
import { History } from '../../src/workbench/history/history.ts'
import { aComparison } from '../unit/workbench/comparison.ts'

/** A comparison that takes about this many of the database's pages, however it is packed. */
export function sized(id: string, pages = 3): Comparison {
  const noise = createHash('shake256', { outputLength: pages * 4096 })
    .update(id)
    .digest('base64')
  return aComparison({
    id,
    summary: `The verdict of ${id}.`,
    job: { name: 'job.ts', path: '/jobs/job.ts', source: noise },
  })
}

export async function withHistory<Result>(
  home: string,
  use: (history: History) => Promise<Result>,
): Promise<Result> {
  const history = new History(home)
  return use(history).finally(() => history.close())
}

export function saveAll(home: string, comparisons: Comparison[]): Promise<void> {
  return withHistory(home, async (history) => {
    for (const comparison of comparisons) await history.save(comparison)
  })
}

/** The history holds these and no others, each whole, and SQLite finds nothing wrong with it. */
export function expectToHold(home: string, comparisons: Comparison[]): Promise<void> {
  return withHistory(home, async (history) => {
    const idsOf = (list: { id: string }[]): string[] => list.map(({ id }) => id).sort()
    expect(idsOf(await history.list())).toEqual(idsOf(comparisons))
    for (const comparison of comparisons) expect(await history.get(comparison.id)).toEqual(comparison)
    const db = new Sqlite(history.path)
    expect(db.pragma('integrity_check', { simple: true })).toBe('ok')
    db.close()
  })
}

/** Gives its path. */
export function placeHistory(home: string, bytes: Buffer): string {
  mkdirSync(home, { recursive: true })
  writeFileSync(join(home, 'history.sqlite'), bytes)
  return join(home, 'history.sqlite')
}
