// A lazy iterator reads from SQLite after the function that made it has returned.
// See tooEarly fail and never leave 4 connections open, while generator and iteratorClass close all 4.
import Database from 'better-sqlite3'
import { join } from 'node:path'
import type { Variants } from 'partscope'

export const data = Array.from({ length: 2_000 }, (_, index) => 1 + (index % 3))
export const partitions = 4

export function beforeAll(folder: string): string {
  const db = new Database(join(folder, 'users.db'))
  db.exec(`
    CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT);
    INSERT INTO users VALUES (1, 'Ada'), (2, 'Grace'), (3, 'Edsger')`)
  db.close()
  return db.name
}

export const setup = (path: string): Database.Database => new Database(path, { readonly: true })
export const teardown = (db: Database.Database): void => void db.close()

const nameOf = (id: number, db: Database.Database): unknown =>
  db.prepare('SELECT name FROM users WHERE id = ?').pluck().get(id)

/** Calls `close` once: when `source` ends, or when its reader gives up on it. */
class ClosingIterator<T> implements Iterator<T> {
  readonly #source: Iterator<T>
  #close: (() => unknown) | undefined

  constructor(source: Iterator<T>, close: () => unknown) {
    this.#source = source
    this.#close = close
  }

  next(): IteratorResult<T> {
    const step = this.#source.next()
    return step.done ? this.return() : step
  }

  return(): IteratorResult<T> {
    this.#close?.()
    this.#close = undefined
    return { value: undefined, done: true }
  }
}

export const variants: Variants<number, Database.Database> = {
  generator: (rdd, ctx) =>
    rdd.mapPartitions(function* (ids) {
      const db = ctx.setup()
      try {
        for (const id of ids) yield nameOf(id, db)
      } finally {
        ctx.teardown(db)
      }
    }),

  iteratorClass: (rdd, ctx) =>
    rdd.mapPartitions((ids) => {
      const db = ctx.setup()
      const names = ids.map((id) => nameOf(id, db))
      return new ClosingIterator(names, () => ctx.teardown(db))
    }),

  never: (rdd, ctx) =>
    rdd.mapPartitions((ids) => {
      const db = ctx.setup()
      return ids.map((id) => nameOf(id, db))
    }),

  tooEarly: (rdd, ctx) =>
    rdd.mapPartitions((ids) => {
      const db = ctx.setup()
      const names = ids.map((id) => nameOf(id, db))
      ctx.teardown(db) // Wrong: `map` is lazy, so no name has been read yet.
      return names
    }),
}
