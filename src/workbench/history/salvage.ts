// Replacing a damaged history with what can still be read of it. The damaged file is kept.
import { existsSync, linkSync, rmSync } from 'node:fs'
import type Sqlite from 'better-sqlite3'
import * as z from 'zod'
import { InputError } from '../../../engine/model/errors.ts'
import { countOf } from '../../../engine/model/units.ts'
import { isDamage } from './damage.ts'
import { insertEntry, storedComparison } from './documents.ts'
import { isSoundRow } from './entries.ts'
import { readImage, versionOfImage } from './image.ts'
import { looseRows, type Value } from './loose-rows.ts'
import { migrate, refuseNewer } from './migrations.ts'
import { renamePatiently } from '../../../engine/processes/held-files.ts'

const text = z.string()
const maybe = text.nullable().catch(null)
/** The columns of `comparisons` and of `documents`, in order. A row of an older schema lacks the later ones. */
const entryRow = z.tuple([
  text,
  text,
  maybe,
  maybe,
  text,
  text.catch(''),
  maybe,
  maybe,
  z.number().catch(0),
  maybe,
  maybe,
])
const documentRow = z.tuple([text, text, z.instanceof(Buffer).nullable()])

function padded(row: Value[], length: number): Value[] {
  return Array.from({ length }, (_, index) => row[index] ?? null)
}

/** Gives whether the document was whole. */
function carryDocument(db: Sqlite.Database, row: Value[], aside: string): boolean {
  const [id, json, gzip] = documentRow.safeParse(padded(row, 3)).data ?? []
  if (id === undefined || db.prepare('SELECT 1 FROM documents WHERE id = ?').get(id)) return false
  try {
    const comparison = storedComparison({ json, gzip }, id)
    if (comparison.id !== id) return false
    // Until its entry is found, nothing says that its code is the user's own. So it counts as imported.
    insertEntry(db, comparison, aside)
  } catch (error) {
    if (error instanceof InputError || isDamage(error)) return false
    throw error
  }
  db.prepare('INSERT INTO documents (id, json, gzip) VALUES (?, ?, ?)').run(id, json, gzip)
  return true
}

/** An entry whose document is lost still has its verdict, its name and its note. */
function carryEntry(db: Sqlite.Database, row: Value[]): void {
  const entry = entryRow.safeParse(padded(row, 11)).data
  if (!entry) return
  const [id, created_at, , , variants, , ...own] = entry
  if (isSoundRow({ id, created_at, variants }))
    db.prepare(
      'INSERT OR IGNORE INTO comparisons (id, created_at, job, dataset, variants, summary) VALUES (?, ?, ?, ?, ?, ?)',
    ).run(entry.slice(0, 6))
  db.prepare(
    'UPDATE comparisons SET name = ?, note = ?, pinned = ?, imported_from = ?, deleted_at = ? WHERE id = ?',
  ).run(...own, id)
}

function carry(image: Buffer, db: Sqlite.Database, aside: string): { whole: number; lost: number } {
  const entries: Value[][] = []
  let whole = 0
  for (const row of looseRows(image)) {
    if (row.length > 3) entries.push(row)
    else if (carryDocument(db, row, aside)) whole++
  }
  for (const row of entries) carryEntry(db, row)
  return { whole, lost: db.prepare<[], number>('SELECT count(*) FROM comparisons').pluck().get()! - whole }
}

function replace(path: string, aside: string, draft: string): void {
  try {
    // A link, so that there is no moment without a history.
    linkSync(path, aside)
  } catch {
    renamePatiently(path, aside)
  }
  try {
    for (const ending of ['-wal', '-journal'])
      if (existsSync(path + ending)) renamePatiently(path + ending, aside + ending)
    rmSync(`${path}-shm`, { force: true })
    renamePatiently(draft, path)
  } catch (error) {
    // Windows moves no file that another Partscope has open.
    for (const ending of ['-wal', '-journal'])
      if (existsSync(aside + ending)) renamePatiently(aside + ending, path + ending)
    if (existsSync(path)) rmSync(aside)
    else renamePatiently(aside, path)
    throw error
  }
}

/** Gives what to tell the user. If it throws, the damaged file is still in its place. */
export function salvage(Database: typeof Sqlite, path: string): string {
  const image = readImage(path)
  refuseNewer(path, versionOfImage(image) ?? 0)
  const aside = path.replace(/\.sqlite$/, `.damaged-${new Date().toISOString().replace(/[-:.]/g, '')}$&`)
  const draft = `${path}.draft`
  rmSync(draft, { force: true })
  const db = new Database(draft)
  try {
    db.pragma('journal_mode = MEMORY')
    migrate(db)
    const { whole, lost } = db.transaction(() => carry(image, db, aside))()
    db.close()
    replace(path, aside, draft)
    const rest = lost > 0 ? `, and only the verdict of ${lost} more` : ''
    return `The history was damaged, and is set aside as ${aside}. A new one holds what could be read: ${countOf(whole, 'comparison')}${rest}.`
  } finally {
    db.close()
    rmSync(draft, { force: true })
  }
}
