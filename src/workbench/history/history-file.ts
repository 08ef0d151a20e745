import { statSync } from 'node:fs'
import type Sqlite from 'better-sqlite3'
import { InputError } from '../../../engine/model/errors.ts'
import { reasonOf } from '../reason.ts'
import { isDamage } from './damage.ts'
import { exclusively, openCopy, openDatabase } from './database.ts'
import { purge } from './entries.ts'
import { schemaVersion } from './migrations.ts'
import { salvage } from './salvage.ts'

export type Work<Result> = (db: Sqlite.Database) => Result

/** The connection to the history, through whatever has become of its file: replaced, damaged or not writable. */
export class HistoryFile {
  readonly #path: string
  #open?: { db: Sqlite.Database; inode?: bigint }
  #news?: string

  constructor(path: string) {
    this.#path = path
  }

  /** That the file was damaged, and where it is now. It is given once. */
  takeNews(): string | undefined {
    const news = this.#news
    this.#news = undefined
    return news
  }

  read<Result>(work: Work<Result>): Promise<Result> {
    return this.#explained((Database) => {
      try {
        const db = this.#current()
        if (db) return work(db)
      } catch (error) {
        if (error instanceof InputError) throw error
      }
      try {
        return this.#mending(Database, work)
      } catch (error) {
        if (error instanceof InputError) throw error
        this.close()
        const copy = openCopy(Database, this.#path)
        try {
          return work(copy)
        } finally {
          copy.close()
        }
      }
    })
  }

  write<Result>(work: Work<Result>): Promise<Result> {
    return this.#explained((Database) => this.#mending(Database, work))
  }

  close(): void {
    this.#open?.db.close()
    this.#open = undefined
  }

  #inode(): bigint | undefined {
    return statSync(this.#path, { bigint: true, throwIfNoEntry: false })?.ino
  }

  /** Another process may have set the file aside since the last call, or taken it to a newer schema. */
  #current(): Sqlite.Database | undefined {
    if (this.#open && this.#open.inode !== this.#inode()) this.close()
    if (this.#open) schemaVersion(this.#open.db)
    return this.#open?.db
  }

  #connected(Database: typeof Sqlite): Sqlite.Database {
    const current = this.#current()
    if (current) return current
    const db = openDatabase(Database, this.#path)
    this.#open = { db, inode: this.#inode() }
    purge(db)
    return db
  }

  #mending<Result>(Database: typeof Sqlite, work: Work<Result>): Result {
    return exclusively(Database, this.#path, () => {
      try {
        return work(this.#connected(Database))
      } catch (error) {
        if (!isDamage(error)) throw error
      }
      this.close()
      this.#news = salvage(Database, this.#path)
      return work(this.#connected(Database))
    })
  }

  async #explained<Result>(use: (Database: typeof Sqlite) => Result): Promise<Result> {
    try {
      return use((await import('better-sqlite3')).default)
    } catch (error) {
      if (error instanceof InputError) throw error
      const problem = isDamage(error)
        ? 'it is damaged, and can be mended only in a folder with room that you can write to'
        : reasonOf(error)
      throw new InputError(
        `Cannot use the history at ${this.#path}: ${problem}. Mend that, or set PARTSCOPE_HOME to another folder.`,
        { cause: error },
      )
    }
  }
}
