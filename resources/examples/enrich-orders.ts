// Each order looks its product up in a real SQLite database.
// See map open a connection for every record, and mapPartitions one for each partition.
import Database from 'better-sqlite3'
import { join } from 'node:path'
import { seeded } from './seeded.ts'

type Order = { id: number; product: string; quantity?: number }
type Product = { name: string; cents: number }
type Catalogue = { db: Database.Database; find: Database.Statement<[string], Product> }

const PRODUCTS = 500

export const partitions = 8

export function* data(): Iterable<Order> {
  const below = seeded(1)
  for (let id = 1; id <= 10_000; id++) yield { id, product: `P${below(PRODUCTS)}`, quantity: 1 + below(9) }
}

/** Runs once, before all variants. What it returns goes to `setup`. */
export function beforeAll(folder: string): string {
  const db = new Database(join(folder, 'products.db'))
  const below = seeded(2)
  db.exec('CREATE TABLE products (id TEXT PRIMARY KEY, name TEXT, cents INTEGER)')
  const insert = db.prepare('INSERT INTO products VALUES (?, ?, ?)')
  db.transaction(() => {
    for (let n = 0; n < PRODUCTS; n++) insert.run(`P${n}`, `Product ${n}`, 100 + below(20_000))
  })()
  db.close()
  return db.name
}

export function setup(path: string): Catalogue {
  const db = new Database(path, { readonly: true })
  return { db, find: db.prepare('SELECT name, cents FROM products WHERE id = ?') }
}

export function transform(order: Order, { find }: Catalogue): Order & { name: string; total: number } {
  const { name, cents } = find.get(order.product) ?? { name: 'N/A', cents: 0 }
  return { ...order, name, total: (cents * (order.quantity ?? 0)) / 100 }
}

export function teardown({ db }: Catalogue): void {
  db.close()
}
