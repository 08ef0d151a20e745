import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { EntryEdit, HistoryEntry, HistoryPage, PageRequest, Trend } from './api.ts'
import { Mended } from './damage.ts'
import { insertComparison, readComparison, readIfSound, readJson, readTrend } from './documents.ts'
import { allEntries, editEntry, entryOf, markDeleted, notFound, pageOf, purge, wholeId } from './entries.ts'
import { HistoryFile, type Work } from './history-file.ts'
import { packed } from './packing.ts'

/**
 * Every saved comparison. The file is opened on first use, and only a save creates it. Unless a method says
 * otherwise, an id may be the start of one, if only one starts so.
 */
export class History {
  readonly path: string
  readonly #file: HistoryFile

  constructor(homeFolder: string) {
    this.path = join(homeFolder, 'history.sqlite')
    this.#file = new HistoryFile(this.path)
  }

  async save(comparison: Comparison, importedFrom?: string): Promise<void> {
    const gzip = packed(comparison)
    await this.#file.write((db) => {
      purge(db)
      insertComparison(db, comparison, gzip, importedFrom)
    })
  }

  /** Newest first. */
  async list(): Promise<HistoryEntry[]> {
    return existsSync(this.path) ? this.#telling('read', allEntries) : []
  }

  async page(request: PageRequest): Promise<HistoryPage> {
    return existsSync(this.path)
      ? this.#telling('read', (db) => pageOf(db, request))
      : { entries: [], hasMore: false }
  }

  /** By its whole id. */
  async entry(id: string): Promise<HistoryEntry | undefined> {
    return existsSync(this.path) ? this.#file.read((db) => entryOf(db, id)) : undefined
  }

  get(id: string): Promise<Comparison> {
    return this.#about(id, 'read', (db) => readComparison(db, wholeId(db, id)))
  }

  getJson(id: string, keepsBlocks = false): Promise<string> {
    return this.#about(id, 'read', (db) => readJson(db, wholeId(db, id), keepsBlocks))
  }

  /** Whatever has this whole id, deleted or not. `comparison` is absent when its document is damaged. */
  async holder(id: string): Promise<{ comparison?: Comparison; isDeleted: boolean } | undefined> {
    if (!existsSync(this.path)) return undefined
    return this.#file.read((db) =>
      db.prepare('SELECT 1 FROM comparisons WHERE id = ?').get(id)
        ? { comparison: readIfSound(db, id), isDeleted: !entryOf(db, id) }
        : undefined,
    )
  }

  edit(edit: EntryEdit): Promise<HistoryEntry> {
    return this.#about(edit.id, 'write', (db) => editEntry(db, edit))
  }

  delete(ids: string[]): Promise<string[]> {
    return this.#about(ids[0], 'write', (db) => markDeleted(db, ids, true))
  }

  restore(ids: string[]): Promise<string[]> {
    return this.#about(ids[0], 'write', (db) => markDeleted(db, ids, false))
  }

  trend(id: string): Promise<Trend> {
    return this.#about(id, 'read', (db) => readTrend(db, wholeId(db, id)))
  }

  /** That a damaged file was set aside, if no call has said so yet. */
  takeNews(): string | undefined {
    return this.#file.takeNews()
  }

  close(): void {
    this.#file.close()
  }

  async #about<Result>(id: string, use: 'read' | 'write', work: Work<Result>): Promise<Result> {
    if (!existsSync(this.path)) throw notFound(id)
    return this.#telling(use, work)
  }

  /** These calls' results have no place for a warning, and an answer that lacks entries must not pass for whole. */
  #telling<Result>(use: 'read' | 'write', work: Work<Result>): Promise<Result> {
    const tell = (): void => {
      const news = this.takeNews()
      if (news) throw new Mended(news)
    }
    return this.#file[use]((db) => (tell(), work(db)))
  }
}
