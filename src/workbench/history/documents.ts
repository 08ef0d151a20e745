// Writing a comparison and reading it back, whole or as its digest.
import { createHash } from 'node:crypto'
import type { Database } from 'better-sqlite3'
import { type Digest, digestOf, trendOf } from '../../../engine/analysis/trend.ts'
import { type Comparison, FORMAT } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'
import type { Trend } from './api.ts'
import { Damage, storedJson } from './damage.ts'
import { parseComparison } from './document.ts'
import { entryOf } from './entries.ts'
import { unpacked } from './packing.ts'
import { withTasks } from '../../../engine/model/task-blocks.ts'

const MAX_POINTS = 200

function insertDigest(db: Database, id: string, comparison: Comparison | undefined): void {
  // Runs that were gathered from other comparisons are no new point in a trend.
  const job = comparison?.origins ? undefined : comparison?.job
  const digest =
    comparison && job && digestOf(comparison, createHash('sha256').update(job.source).digest('hex'))
  db.prepare('INSERT OR IGNORE INTO digests (id, job_path, json) VALUES (?, ?, ?)').run(
    id,
    job?.path ?? null,
    JSON.stringify(digest ?? null),
  )
}

export function insertEntry(db: Database, comparison: Comparison, importedFrom?: string): void {
  const { id, createdAt, job, dataset, runs, summary } = comparison
  const variants = JSON.stringify(runs.map((run) => run.variant))
  db.prepare(
    'INSERT INTO comparisons (id, created_at, job, dataset, variants, summary, imported_from) VALUES (?, ?, ?, ?, ?, ?, ?)',
  ).run(id, createdAt, job?.name ?? null, dataset?.name ?? null, variants, summary, importedFrom ?? null)
}

export function insertComparison(
  db: Database,
  comparison: Comparison,
  gzip: Buffer,
  importedFrom?: string,
): void {
  const { id } = comparison
  db.transaction(() => {
    // Two processes may open one export at once.
    if (importedFrom && db.prepare('SELECT 1 FROM comparisons WHERE id = ?').get(id)) return
    insertEntry(db, comparison, importedFrom)
    db.prepare("INSERT INTO documents (id, json, gzip) VALUES (?, '', ?)").run(id, gzip)
    insertDigest(db, id, comparison)
  }).immediate()
}

interface DocumentRow {
  json?: string
  gzip?: Buffer | null
}

function storedText({ json = '', gzip }: DocumentRow): string {
  // Gzip has a checksum. Plain text can only be checked by parsing it.
  if (!gzip) return (storedJson(json), json)
  try {
    return unpacked(gzip)
  } catch (cause) {
    throw new Damage('a document cannot be unpacked', { cause })
  }
}

/** Only a packed document can hold blocks, and its checksum shows that Partscope wrote them. */
export function storedComparison(row: DocumentRow, name: string, text = storedText(row)): Comparison {
  const parse = row.gzip ? (json: string) => withTasks(JSON.parse(json)) : undefined
  return parseComparison(text, name, undefined, parse)
}

function documentRow(db: Database, id: string): DocumentRow {
  const row = db.prepare<[string], DocumentRow>('SELECT json, gzip FROM documents WHERE id = ?').get(id)
  if (!row)
    throw new InputError(
      `Comparison ${id} was damaged, and only its verdict is left. Open an export of it, or run its job again.`,
    )
  return row
}

export function readComparison(db: Database, id: string): Comparison {
  return storedComparison(documentRow(db, id), `Comparison ${id}`)
}

/** A packed document of today's format was checked before it was saved, and its checksum shows it to be the same. */
export function readJson(db: Database, id: string, keepsBlocks: boolean): string {
  const row = documentRow(db, id)
  const text = storedText(row)
  const isAsWanted =
    text.startsWith(`{"format":${FORMAT},`) && (keepsBlocks || !text.includes('"taskBlocks":'))
  return row.gzip && isAsWanted ? text : JSON.stringify(storedComparison(row, `Comparison ${id}`, text))
}

/** For work that one damaged document must not stop. Opening that entry says what is wrong with it. */
export function readIfSound(db: Database, id: string): Comparison | undefined {
  try {
    return readComparison(db, id)
  } catch (error) {
    if (error instanceof InputError || error instanceof Damage) return undefined
    throw error
  }
}

/** A job is its file, so two of one name in different folders each have their own trend. */
export function readTrend(db: Database, id: string): Trend {
  const { job = '' } = entryOf(db, id) ?? {}
  const undigested = db
    .prepare<[string], string>(
      'SELECT id FROM comparisons WHERE job = ? AND id NOT IN (SELECT id FROM digests)',
    )
    .pluck()
    .all(job)
  for (const older of undigested) insertDigest(db, older, readIfSound(db, older))

  const path = db
    .prepare<[string], string | null>('SELECT job_path FROM digests WHERE id = ?')
    .pluck()
    .get(id)
  if (!path) throw new InputError(`Comparison ${id} is not a run of one job, so it has no trend.`)
  const digests = db
    .prepare<[string, string, number], string>(
      `SELECT json FROM comparisons JOIN digests USING (id)
       WHERE job = ? AND job_path = ? AND deleted_at IS NULL
       ORDER BY created_at DESC, comparisons.rowid DESC LIMIT ?`,
    )
    .pluck()
    .all(job, path, MAX_POINTS + 1)
    .map((json) => storedJson(json) as Digest)
  return {
    job,
    points: trendOf(digests.reverse()).slice(-MAX_POINTS),
    hasMore: digests.length > MAX_POINTS,
  }
}
