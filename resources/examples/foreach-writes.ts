// 800 orders are written to SQLite: foreach opens 800 connections, and foreachPartition opens 8.
// Switch the ordering chart to arrival order to see what the table gets, which is not the collected order.
import Database from 'better-sqlite3'
import { join } from 'node:path'
import type { Variants } from 'partscope'
import { seeded } from './seeded.ts'

type Order = { id: number; cents: number }
type Table = { db: Database.Database; insert: Database.Statement<Order> }

export const partitions = 8

export function* data(): Iterable<Order> {
  const below = seeded(1)
  for (let id = 1; id <= 800; id++) yield { id, cents: 1 + below(10_000) }
}

/** Stays open throughout, as a database server would. */
let owner: Database.Database

export function beforeAll(folder: string): string {
  owner = new Database(join(folder, 'orders.db'))
  owner.pragma('journal_mode = WAL')
  owner.exec(
    'CREATE TABLE orders (arrival INTEGER PRIMARY KEY AUTOINCREMENT, id INTEGER UNIQUE, cents INTEGER)',
  )
  return owner.name
}

export function afterAll(): void {
  const ids = owner.prepare<[], number>('SELECT id FROM orders ORDER BY arrival').pluck().all()
  const moved = ids.filter((id, position) => id !== position + 1).length
  console.log(`The table holds ${ids.length} orders. In the last pass, ${moved} arrived out of place.`)
  owner.close()
}

export function setup(path: string): Table {
  const db = new Database(path)
  db.pragma('synchronous = OFF')
  // A task can run more than once, here as on Spark, so writing an order again must do no harm.
  return { db, insert: db.prepare('INSERT OR REPLACE INTO orders (id, cents) VALUES (@id, @cents)') }
}

export function teardown({ db }: Table): void {
  db.close()
}

export const variants: Variants<Order, Table> = {
  foreach: (rdd, ctx) =>
    rdd.foreach((order) => {
      const table = ctx.setup()
      try {
        table.insert.run(order)
      } finally {
        ctx.teardown(table)
      }
    }),

  foreachPartition: (rdd, ctx) =>
    rdd.foreachPartition((orders) => {
      const table = ctx.setup()
      try {
        for (const order of orders) table.insert.run(order)
      } finally {
        ctx.teardown(table)
      }
    }),
}
