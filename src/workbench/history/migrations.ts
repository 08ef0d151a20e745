import type { Database } from 'better-sqlite3'
import { InputError } from '../../../engine/model/errors.ts'
import { Damage } from './damage.ts'

/**
 * Entry n takes the schema from version n to n + 1. Released entries never change: add one. A new column of
 * `comparisons` or `documents` must also be carried by salvage.ts.
 */
export const MIGRATIONS: readonly string[] = [
  // Documents run to megabytes. In a table of their own, listing never touches their pages.
  `CREATE TABLE comparisons (
     id TEXT PRIMARY KEY,
     created_at TEXT NOT NULL,
     job TEXT,
     dataset TEXT,
     variants TEXT NOT NULL,
     summary TEXT NOT NULL
   ) STRICT;
   CREATE INDEX comparisons_by_time ON comparisons (created_at);
   CREATE TABLE documents (
     id TEXT PRIMARY KEY REFERENCES comparisons ON DELETE CASCADE,
     json TEXT NOT NULL
   ) STRICT;`,
  // A document is in one of the two columns, and the other is empty.
  'ALTER TABLE documents ADD COLUMN gzip BLOB',
  // A digest is what a trend needs of a document. Those of older entries are made when a trend first wants them.
  `ALTER TABLE comparisons ADD COLUMN name TEXT;
   ALTER TABLE comparisons ADD COLUMN note TEXT;
   ALTER TABLE comparisons ADD COLUMN pinned INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE comparisons ADD COLUMN imported_from TEXT;
   ALTER TABLE comparisons ADD COLUMN deleted_at TEXT;
   CREATE INDEX comparisons_as_listed ON comparisons (deleted_at, pinned, created_at);
   CREATE INDEX comparisons_by_job ON comparisons (job, created_at);
   CREATE TABLE digests (
     id TEXT PRIMARY KEY REFERENCES comparisons ON DELETE CASCADE,
     job_path TEXT,
     json TEXT NOT NULL
   ) STRICT;`,
  // No table changes. From here on a packed document may hold task-blocks.ts's columns, which older versions cannot read.
  'SELECT 1',
]

export function refuseNewer(path: string, version: number, migrations = MIGRATIONS): void {
  if (version <= migrations.length) return
  throw new InputError(
    `${path} was written by a newer Partscope (schema ${version}; this one reads up to ${migrations.length}). ` +
      'Update Partscope, or set PARTSCOPE_HOME to another folder.',
  )
}

/** Only reads. Refuses a schema that this version does not know. */
export function schemaVersion(db: Database, migrations = MIGRATIONS): number {
  const version = db.pragma('user_version', { simple: true }) as number
  if (version < 0) throw new Damage('its schema has no such version')
  refuseNewer(db.name, version, migrations)
  return version
}

export function migrate(db: Database, migrations = MIGRATIONS): void {
  const applyNext = db.transaction(() => {
    // Read again under the lock: another process may have just taken this step.
    const version = schemaVersion(db, migrations)
    if (version === migrations.length) return
    db.exec(migrations[version])
    db.pragma(`user_version = ${version + 1}`)
  })
  while (schemaVersion(db, migrations) < migrations.length) applyNext.immediate()
}
