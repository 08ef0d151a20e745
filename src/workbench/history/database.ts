import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import type { Database } from 'better-sqlite3'
import { migrate, schemaVersion } from './migrations.ts'

const BUSY_TIMEOUT_MS = 10_000

/** Opens the history's file, creating it or bringing its schema up to date. */
export async function openDatabase(path: string): Promise<Database> {
  const { default: Sqlite } = await import('better-sqlite3')
  mkdirSync(dirname(path), { recursive: true })
  const db = new Sqlite(path, { timeout: BUSY_TIMEOUT_MS })
  try {
    // Before anything that writes, so that a newer database is left as it was.
    schemaVersion(db)
    await useWriteAheadLog(db)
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

/** When two processes switch a new file at once, SQLite fails one of them without waiting. */
async function useWriteAheadLog(db: Database): Promise<void> {
  const deadline = Date.now() + BUSY_TIMEOUT_MS
  for (;;) {
    try {
      db.pragma('journal_mode = WAL')
      return
    } catch (error) {
      if ((error as { code?: string }).code !== 'SQLITE_BUSY' || Date.now() > deadline) throw error
      await delay(20)
    }
  }
}
