import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Database } from 'better-sqlite3'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'
import { reasonOf } from '../reason.ts'
import type { EntryEdit, HistoryEntry, HistoryPage, PageRequest, Trend } from './api.ts'
import { openDatabase } from './database.ts'
import { insertComparison, readComparison, readIfSound, readTrend } from './documents.ts'
import { allEntries, editEntry, entryOf, markDeleted, notFound, pageOf, purge, wholeId } from './entries.ts'

/**
 * Every saved comparison. The file is opened on first use, and only a save creates it. Unless a method says
 * otherwise, an id may be the start of one, if only one starts so.
 */
export class History {
  readonly path: string
  #db?: Database

  constructor(homeFolder: string) {
    this.path = join(homeFolder, 'history.sqlite')
  }

  save(comparison: Comparison, importedFrom?: string): Promise<void> {
    return this.#use((db) => {
      purge(db)
      insertComparison(db, comparison, importedFrom)
    })
  }

  /** Newest first. */
  async list(): Promise<HistoryEntry[]> {
    return existsSync(this.path) ? this.#use(allEntries) : []
  }

  async page(request: PageRequest): Promise<HistoryPage> {
    return existsSync(this.path) ? this.#use((db) => pageOf(db, request)) : { entries: [], hasMore: false }
  }

  /** By its whole id. */
  async entry(id: string): Promise<HistoryEntry | undefined> {
    return existsSync(this.path) ? this.#use((db) => entryOf(db, id)) : undefined
  }

  get(id: string): Promise<Comparison> {
    return this.#about(id, (db) => readComparison(db, wholeId(db, id)))
  }

  /** Whatever has this whole id, deleted or not. `comparison` is absent when its document is damaged. */
  async holder(id: string): Promise<{ comparison?: Comparison; isDeleted: boolean } | undefined> {
    if (!existsSync(this.path)) return undefined
    return this.#use((db) =>
      db.prepare('SELECT 1 FROM comparisons WHERE id = ?').get(id)
        ? { comparison: readIfSound(db, id), isDeleted: !entryOf(db, id) }
        : undefined,
    )
  }

  edit(edit: EntryEdit): Promise<HistoryEntry> {
    return this.#about(edit.id, (db) => editEntry(db, edit))
  }

  delete(ids: string[]): Promise<string[]> {
    return this.#about(ids[0], (db) => markDeleted(db, ids, true))
  }

  restore(ids: string[]): Promise<string[]> {
    return this.#about(ids[0], (db) => markDeleted(db, ids, false))
  }

  trend(id: string): Promise<Trend> {
    return this.#about(id, (db) => readTrend(db, wholeId(db, id)))
  }

  close(): void {
    this.#db?.close()
    this.#db = undefined
  }

  async #about<Result>(id: string, work: (db: Database) => Result): Promise<Result> {
    if (!existsSync(this.path)) throw notFound(id)
    return this.#use(work)
  }

  async #use<Result>(work: (db: Database) => Result): Promise<Result> {
    try {
      if (!this.#db) {
        const opened = await openDatabase(this.path)
        // Another call may have opened it meanwhile.
        if (this.#db) opened.close()
        else purge((this.#db = opened))
      }
      return work(this.#db)
    } catch (error) {
      if (error instanceof InputError) throw error
      throw new InputError(
        `Cannot use the history at ${this.path}: ${reasonOf(error)}. Mend that, or set PARTSCOPE_HOME to another folder.`,
        { cause: error },
      )
    }
  }
}
