import type { Column, ColumnType } from '../../model/dataset.ts'

function typeOf(value: unknown): ColumnType {
  if (typeof value === 'string') return 'text'
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'number'
  if (typeof value === 'boolean') return 'boolean'
  if (typeof value === 'bigint') return 'bigint'
  if (value === null || value === undefined) return 'empty'
  return value instanceof Date ? 'timestamp' : 'nested'
}

const NUMERIC: ColumnType[] = ['integer', 'number', 'bigint', 'decimal']

export function widen(a: ColumnType, b: ColumnType): ColumnType {
  if (a === 'empty' || a === b) return b
  if (b === 'empty') return a
  if ((a === 'decimal' && NUMERIC.includes(b)) || (b === 'decimal' && NUMERIC.includes(a))) return 'decimal'
  if (a === 'integer' && (b === 'number' || b === 'bigint')) return b
  if (b === 'integer' && (a === 'number' || a === 'bigint')) return a
  return 'mixed'
}

/** The narrowest type that describes every value seen in a column. */
export class TypeTally {
  private type: ColumnType = 'empty'
  private readonly name: string

  constructor(name: string) {
    this.name = name
  }

  /** `decimals` names the columns in which this record's text stands for a number. */
  add(value: unknown, decimals?: ReadonlySet<string>): void {
    const type = decimals?.has(this.name) ? 'decimal' : typeOf(value)
    if (type !== this.type && type !== 'empty') this.type = widen(this.type, type)
  }

  column(): Column {
    return { name: this.name, type: this.type }
  }
}
