import type { Column } from '../../model/dataset.ts'
import type { Primitive } from './entry-list.ts'
import { MAX_COLUMNS, type Shape } from './layout.ts'
import { isPlainArray, isPlainObject, pack, packSimple } from './packed-value.ts'
import type { StoreWriter } from './store-writer.ts'
import { TypeTally } from './type-tally.ts'

// Every shape is a case of the row function, and every column a cell of every row. Past these limits a
// record is packed whole, which is as exact and slower.
const MAX_SHAPES = 32
const MAX_COLUMNS_OF_MIXED_SHAPES = 256
const MAX_ARRAY_COLUMNS = 16

const WHOLE_RECORD = 'value'

function isPrimitive(value: unknown): value is Primitive {
  return (
    value === null || (typeof value !== 'object' && typeof value !== 'function' && typeof value !== 'symbol')
  )
}

function sameKeys(a: string[], b: string[]): boolean {
  if (a.length !== b.length) return false
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false
  return true
}

/**
 * Takes records of any kind apart into columns. A record's shape is its keys in their order, so an absent
 * key stays absent. Nothing of a record is held after `write` returns.
 */
export class RecordWriter {
  readonly shapes: Shape[] = []
  private readonly shapeIds = new Map<string, number>()
  /** Keyed by the shape's kind and the column's name. Column 0 holds the shape. */
  private readonly columnIds = new Map<string, number>()
  /** Keyed likewise. A record that is packed whole still counts under its keys. */
  private readonly tallies = new Map<string, TypeTally>()
  /** For each shape, the tallies of its columns. */
  private readonly shapeTallies: TypeTally[][] = []
  private decimals: ReadonlySet<string> | undefined
  /** Whether `columns` leaves some keys out. */
  hasTooManyKeys = false
  /** For each shape, the columns that it does not use. */
  private unused: number[][] = []
  private wholeTally: TypeTally | undefined
  private lastId = 0
  private readonly store: StoreWriter

  constructor(store: StoreWriter) {
    this.store = store
    store.addColumns(1)
  }

  /** Throws where a structured clone of the record does. */
  write(record: unknown, decimals?: ReadonlySet<string>): void {
    this.decimals = decimals
    if (isPlainObject(record)) {
      const keys = Object.keys(record)
      const values = Object.values(record)
      if (this.writeParts(record, 'object', keys, values)) return
      const packed = [pack(record)]
      this.writeRow(this.shapeId('value', [WHOLE_RECORD], 1)!, [record], packed)
      keys.forEach((key, i) => this.tallyOf('object', key)?.add(values[i], decimals))
      return
    } else if (isPlainArray(record) && record.length <= MAX_ARRAY_COLUMNS) {
      if (this.writeParts(record, 'array', [], record)) return
    }
    const packed = isPrimitive(record) ? undefined : [pack(record)]
    this.writeRow(this.shapeId('value', [WHOLE_RECORD], 1)!, [record], packed)
    ;(this.wholeTally ??= this.tallyOf('value', WHOLE_RECORD))?.add(record)
  }

  columns(): Column[] {
    return [...this.tallies.values()].map((tally) => tally.column())
  }

  private tallyOf(kind: Shape['kind'], name: string): TypeTally | undefined {
    const id = `${kind} ${name}`
    if (!this.tallies.has(id)) {
      if (this.tallies.size < MAX_COLUMNS) this.tallies.set(id, new TypeTally(name))
      else this.hasTooManyKeys = true
    }
    return this.tallies.get(id)
  }

  private writeParts(record: object, kind: Shape['kind'], keys: string[], values: unknown[]): boolean {
    let packed: (string | undefined)[] | undefined
    let seen: Set<unknown> | undefined
    for (let i = 0; i < values.length; i++) {
      if (isPrimitive(values[i])) continue
      packed ??= []
      packed[i] = packSimple(values[i], (seen ??= new Set([record])))
      if (packed[i] === undefined) return false
    }
    const id = this.shapeId(kind, keys, values.length)
    if (id !== undefined) this.writeRow(id, values, packed)
    return id !== undefined
  }

  private writeRow(id: number, values: unknown[], packed: (string | undefined)[] | undefined): void {
    const builders = this.store.columns
    const { columns } = this.shapes[id]
    const tallies = this.shapeTallies[id]
    builders[0].number(id)
    for (let i = 0; i < columns.length; i++) {
      const text = packed?.[i]
      if (text === undefined) builders[columns[i]].primitive(values[i] as Primitive)
      else builders[columns[i]].packed(text)
    }
    for (let i = 0; i < tallies.length; i++) tallies[i].add(values[i], this.decimals)
    for (const column of this.unused[id]) builders[column].number(0)
    this.store.endRow()
    this.lastId = id
  }

  private shapeId(kind: Shape['kind'], keys: string[], size: number): number | undefined {
    const last: Shape | undefined = this.shapes[this.lastId]
    if (last?.kind === kind && last.columns.length === size) {
      if (last.kind !== 'object' || sameKeys(last.keys, keys)) return this.lastId
    }
    const signature = kind === 'object' ? JSON.stringify(keys) : kind + size
    const known = this.shapeIds.get(signature)
    if (known !== undefined) return known
    // Spark's names for the parts of a tuple.
    const names = kind === 'array' ? Array.from({ length: size }, (_, i) => `_${i + 1}`) : keys
    const id = this.addShape(kind, names)
    if (id !== undefined) this.shapeIds.set(signature, id)
    return id
  }

  private addShape(kind: Shape['kind'], names: string[]): number | undefined {
    if (kind !== 'value' && this.shapes.length >= MAX_SHAPES) return undefined
    const added = names.filter((name) => !this.columnIds.has(`${kind} ${name}`))
    const limit = this.shapes.length === 0 ? MAX_COLUMNS : MAX_COLUMNS_OF_MIXED_SHAPES
    if (kind !== 'value' && added.length > 0 && this.columnIds.size + added.length > limit) return undefined
    for (const name of added) this.columnIds.set(`${kind} ${name}`, this.columnIds.size + 1)
    // A tally that is refused has its place filled by one that nobody reads.
    const tallied = kind === 'value' ? [] : names
    this.shapeTallies.push(tallied.map((name) => this.tallyOf(kind, name) ?? new TypeTally(name)))
    this.store.addColumns(added.length)

    const columns = names.map((name) => this.columnIds.get(`${kind} ${name}`)!)
    if (kind === 'object') this.shapes.push({ kind, keys: names, columns })
    else this.shapes.push(kind === 'array' ? { kind, columns } : { kind, columns: [columns[0]] })
    this.unused = this.shapes.map((shape) => {
      const used = new Set(shape.columns)
      return [...this.columnIds.values()].filter((column) => !used.has(column))
    })
    return this.shapes.length - 1
  }
}
