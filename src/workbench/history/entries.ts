// The rows that list the history. Nothing here reads a document.
import type { Database } from 'better-sqlite3'
import { InputError } from '../../../engine/model/errors.ts'
import { KEPT_DAYS } from '../../../engine/model/deletion.ts'
import type { EntryEdit, HistoryEntry, HistoryPage, PageRequest } from './api.ts'
import { Damage } from './damage.ts'

const DAY_MS = 86_400_000

interface EntryRow {
  id: string
  created_at: string
  job: string | null
  dataset: string | null
  variants: string
  summary: string
  name: string | null
  note: string | null
  pinned: number
  imported_from: string | null
}

export function isSoundRow({
  id,
  created_at,
  variants,
}: Pick<EntryRow, 'id' | 'created_at' | 'variants'>): boolean {
  try {
    const names: unknown = JSON.parse(variants)
    const isList = Array.isArray(names) && names.every((name) => typeof name === 'string')
    return isList && typeof id === 'string' && !Number.isNaN(Date.parse(created_at))
  } catch {
    return false
  }
}

function toEntry(row: EntryRow): HistoryEntry {
  if (!isSoundRow(row) || typeof row.summary !== 'string') throw new Damage('an entry makes no sense')
  return {
    id: row.id,
    createdAt: row.created_at,
    job: row.job ?? undefined,
    dataset: row.dataset ?? undefined,
    variants: JSON.parse(row.variants),
    summary: row.summary,
    name: row.name ?? undefined,
    note: row.note ?? undefined,
    pinned: row.pinned ? true : undefined,
    importedFrom: row.imported_from ?? undefined,
  }
}

function whereDeleted(deleted: boolean): string {
  return deleted ? 'deleted_at IS NOT NULL' : 'deleted_at IS NULL'
}

export function notFound(id: string): InputError {
  return new InputError(`The history has no comparison with the id "${id}". "partscope history" lists them.`)
}

/** `start` may be the start of an id, if only one starts so. */
export function wholeId(db: Database, start: string, deleted = false): string {
  const [first, second] = db
    .prepare<[string, string], string>(
      `SELECT id FROM comparisons WHERE id >= ? AND id < ? AND +${whereDeleted(deleted)} ORDER BY id LIMIT 2`,
    )
    .pluck()
    .all(start, `${start}\u{10ffff}`)
  if (!first && deleted)
    throw new InputError(
      `No deleted comparison has the id "${start}". "partscope history --deleted" lists them.`,
    )
  if (!first) throw notFound(start)
  if (second && first !== start) {
    throw new InputError(
      `More than one comparison's id starts with "${start}", such as ${first} and ${second}. Give more of it.`,
    )
  }
  return first
}

export function entryOf(db: Database, id: string): HistoryEntry | undefined {
  const row = db
    .prepare<[string], EntryRow>('SELECT * FROM comparisons WHERE id = ? AND deleted_at IS NULL')
    .get(id)
  return row && toEntry(row)
}

export function allEntries(db: Database): HistoryEntry[] {
  return db
    .prepare<[], EntryRow>(
      'SELECT * FROM comparisons WHERE deleted_at IS NULL ORDER BY created_at DESC, rowid DESC',
    )
    .all()
    .map(toEntry)
}

function folded(text: string): string {
  return text.normalize('NFKC').toLowerCase()
}

function holdsAll(
  { id, name, note, job, dataset, variants, summary }: HistoryEntry,
  words: string[],
): boolean {
  const text = folded([name, note, job, dataset, ...variants, summary].join('\n'))
  // A short word such as "ad" would be the start of some id by chance.
  return words.every((word) => text.includes(word) || (word.length >= 4 && id.startsWith(word)))
}

/** Matches here and not in SQL, whose LIKE knows the case of ASCII alone. It reads no row past the page. */
export function pageOf(
  db: Database,
  { search = '', deleted = false, offset = 0, limit = Infinity }: PageRequest,
): HistoryPage {
  const words = folded(search).split(/\s+/).filter(Boolean)
  const rows = db.prepare<[number], EntryRow>(
    `SELECT * FROM comparisons WHERE ${whereDeleted(deleted)}
     ORDER BY pinned DESC, created_at DESC, rowid DESC LIMIT -1 OFFSET ?`,
  )
  const entries: HistoryEntry[] = []
  let toSkip = words.length > 0 ? offset : 0
  for (const row of rows.iterate(offset - toSkip)) {
    const entry = toEntry(row)
    if (words.length > 0 && (!holdsAll(entry, words) || toSkip-- > 0)) continue
    if (entries.length === limit) return { entries, hasMore: true }
    entries.push(entry)
  }
  return { entries, hasMore: false }
}

export function editEntry(db: Database, { id: start, name, note, pinned }: EntryEdit): HistoryEntry {
  const id = wholeId(db, start)
  const row = db
    .prepare<unknown[], EntryRow>(
      `UPDATE comparisons
       SET name = nullif(coalesce(?, name), ''), note = nullif(coalesce(?, note), ''), pinned = coalesce(?, pinned)
       WHERE id = ? RETURNING *`,
    )
    .get(name?.trim() ?? null, note?.trim() ?? null, pinned === undefined ? null : Number(pinned), id)
  return toEntry(row!)
}

export function markDeleted(db: Database, starts: string[], deleted: boolean): string[] {
  const mark = db.prepare('UPDATE comparisons SET deleted_at = ? WHERE id = ?')
  return db
    .transaction(() => {
      const ids = [...new Set(starts.map((start) => wholeId(db, start, !deleted)))]
      for (const id of ids) mark.run(deleted ? new Date().toISOString() : null, id)
      return ids
    })
    .immediate()
}

export function purge(db: Database): void {
  const before = new Date(Date.now() - KEPT_DAYS * DAY_MS).toISOString()
  // Looked for first, so that a reader does not wait for the write lock.
  if (!db.prepare('SELECT 1 FROM comparisons WHERE deleted_at < ?').get(before)) return
  db.prepare('DELETE FROM comparisons WHERE deleted_at < ?').run(before)
}
