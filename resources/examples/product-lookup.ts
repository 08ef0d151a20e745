// Four product ids in two partitions are looked up in SQLite, and the unknown P999 gives "N/A" and 0.
// See map open 4 connections, and mapPartitions 2.
import Database from 'better-sqlite3'
import { join } from 'node:path'

type Product = { name: string; price: number }

export const data = ['P101', 'P203', 'P305', 'P999']
export const partitions = 2

export function beforeAll(folder: string): string {
  const db = new Database(join(folder, 'products.db'))
  db.exec(`
    CREATE TABLE products (id TEXT PRIMARY KEY, name TEXT, price REAL);
    INSERT INTO products VALUES ('P101', 'Laptop', 1200), ('P203', 'Mouse', 29.95), ('P305', 'Keyboard', 89.5)`)
  db.close()
  return db.name
}

export function setup(path: string): Database.Database {
  return new Database(path, { readonly: true })
}

export function transform(id: string, db: Database.Database): Product & { id: string } {
  const product = db.prepare<[string], Product>('SELECT name, price FROM products WHERE id = ?').get(id)
  return { id, ...(product ?? { name: 'N/A', price: 0 }) }
}

export function teardown(db: Database.Database): void {
  db.close()
}
