import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Database } from 'better-sqlite3'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'
import type { HistoryEntry } from './api.ts'
import { reasonOf } from '../reason.ts'
import { openDatabase } from './database.ts'
import { parseComparison } from './document.ts'
import { packed, unpacked } from './packing.ts'

interface EntryRow {
  id: string
  created_at: string
  job: string | null
  dataset: string | null
  variants: string
  summary: string
}

/** Every saved comparison. The file is opened on first use, and only a save creates it. */
export class History {
  readonly path: string
  #db?: Database

  constructor(homeFolder: string) {
    this.path = join(homeFolder, 'history.sqlite')
  }

  save(comparison: Comparison): Promise<void> {
    const { id, createdAt, job, dataset, runs, summary } = comparison
    const variants = JSON.stringify(runs.map((run) => run.variant))
    const gzip = packed(comparison)
    return this.#use((db) => {
      db.transaction(() => {
        db.prepare(
          'INSERT INTO comparisons (id, created_at, job, dataset, variants, summary) VALUES (?, ?, ?, ?, ?, ?)',
        ).run(id, createdAt, job?.name ?? null, dataset?.name ?? null, variants, summary)
        db.prepare("INSERT INTO documents (id, json, gzip) VALUES (?, '', ?)").run(id, gzip)
      }).immediate()
    })
  }

  /** Newest first. */
  async list(): Promise<HistoryEntry[]> {
    if (!existsSync(this.path)) return []
    return this.#use((db) =>
      db
        .prepare<[], EntryRow>('SELECT * FROM comparisons ORDER BY created_at DESC, rowid DESC')
        .all()
        .map(toEntry),
    )
  }

  /** `id` may be the start of an id, if only one starts so. */
  async get(id: string): Promise<Comparison> {
    if (!existsSync(this.path)) throw notFound(id)
    return this.#use((db) => {
      const [first, second] = db
        .prepare<[string, string], string>(
          'SELECT id FROM comparisons WHERE id >= ? AND id < ? ORDER BY id LIMIT 2',
        )
        .pluck()
        .all(id, `${id}\u{10ffff}`)
      if (!first) throw notFound(id)
      if (second && first !== id) {
        throw new InputError(
          `More than one comparison's id starts with "${id}", such as ${first} and ${second}. Give more of it.`,
        )
      }
      const { json = '', gzip } =
        db
          .prepare<[string], { json: string; gzip: Buffer | null }>(
            'SELECT json, gzip FROM documents WHERE id = ?',
          )
          .get(first) ?? {}
      return parseComparison(gzip ? unpacked(gzip) : json, `Comparison ${first}`)
    })
  }

  close(): void {
    this.#db?.close()
    this.#db = undefined
  }

  async #use<Result>(work: (db: Database) => Result): Promise<Result> {
    try {
      if (!this.#db) {
        const opened = await openDatabase(this.path)
        // Another call may have opened it meanwhile.
        if (this.#db) opened.close()
        else this.#db = opened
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

function toEntry({ id, created_at, job, dataset, variants, summary }: EntryRow): HistoryEntry {
  return {
    id,
    createdAt: created_at,
    job: job ?? undefined,
    dataset: dataset ?? undefined,
    variants: JSON.parse(variants),
    summary,
  }
}

function notFound(id: string): InputError {
  return new InputError(`The history has no comparison with the id "${id}". "partscope history" lists them.`)
}
