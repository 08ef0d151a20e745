import { accessSync, constants, existsSync, mkdirSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import type Sqlite from 'better-sqlite3'
import { Damage } from './damage.ts'
import { readImage, versionOfImage } from './image.ts'
import { migrate, MIGRATIONS, refuseNewer, schemaVersion } from './migrations.ts'
import { renamePatiently } from '../../../engine/processes/held-files.ts'

const BUSY_TIMEOUT_MS = 10_000

/**
 * One process at a time opens, writes or replaces the history. SQLite's own locks are on the file, so they cannot
 * cover its replacement. This lock is an empty database beside it, which the system frees if its holder is killed.
 */
export function exclusively<Result>(Database: typeof Sqlite, path: string, work: () => Result): Result {
  mkdirSync(dirname(path), { recursive: true })
  accessSync(dirname(path), constants.W_OK)
  let lock: Sqlite.Database | undefined
  try {
    try {
      lock = new Database(path.replace(/\.sqlite$/, '.lock'), { timeout: BUSY_TIMEOUT_MS })
      lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
    } catch (error) {
      // A lock that cannot be made must not cost the user a history that can be used.
      if ((error as NodeJS.ErrnoException).code === 'SQLITE_BUSY') throw error
    }
    return work()
  } finally {
    lock?.close()
  }
}

/** A connection that may write folds a killed process's log into the file, even if the file is newer or damaged. */
function lookFirst(Database: typeof Sqlite, path: string): void {
  if (!statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) return
  // SQLite would delete the log.
  if (statSync(path).size === 0) throw new Damage('it is empty, but its log is not')
  const db = new Database(path, { readonly: true, timeout: BUSY_TIMEOUT_MS })
  try {
    schemaVersion(db)
    db.prepare('SELECT 1 FROM sqlite_schema').get()
  } finally {
    db.close()
  }
}

function backUp(db: Sqlite.Database, version: number): void {
  const draft = `${db.name}.draft`
  rmSync(draft, { force: true })
  try {
    db.prepare('VACUUM INTO ?').run(draft)
    renamePatiently(draft, db.name.replace(/\.sqlite$/, `.schema-${version}$&`))
  } finally {
    rmSync(draft, { force: true })
  }
}

/** Opens the history's file, creating it or bringing its schema up to date. Call it `exclusively`. */
export function openDatabase(Database: typeof Sqlite, path: string): Sqlite.Database {
  if (existsSync(path)) {
    // SQLite would open it for reading, and leave files beside it that stay read-only when it no longer is.
    accessSync(path, constants.R_OK | constants.W_OK)
    lookFirst(Database, path)
  }
  const db = new Database(path, { timeout: BUSY_TIMEOUT_MS })
  try {
    // Before anything that writes, so that a newer database is left as it was.
    const version = schemaVersion(db)
    if (version > 0 && version < MIGRATIONS.length) backUp(db, version)
    db.pragma('journal_mode = WAL')
    db.pragma('foreign_keys = ON')
    // A document may hold sample records, so what is deleted is overwritten.
    db.pragma('secure_delete = ON')
    migrate(db)
    return db
  } catch (error) {
    db.close()
    throw error
  }
}

/** A copy in memory. Even to read a database that has a log, SQLite must write beside it. */
export function openCopy(Database: typeof Sqlite, path: string): Sqlite.Database {
  const image = readImage(path)
  refuseNewer(path, versionOfImage(image) ?? 0)
  const db = new Database(image)
  try {
    migrate(db)
    return db
  } catch (error) {
    db.close()
    throw error
  }
}
