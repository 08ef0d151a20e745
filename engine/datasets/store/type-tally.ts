import type { Column, ColumnType } from '../../model/dataset.ts'

function typeOf(value: unknown): ColumnType {
  if (typeof value === 'string') return 'text'
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'number'
  if (typeof value === 'boolean') return 'boolean'
  if (typeof value === 'bigint') return 'bigint'
  if (value === null || value === undefined) return 'empty'
  return value instanceof Date ? 'timestamp' : 'nested'
}

function widen(a: ColumnType, b: ColumnType): ColumnType {
  if (a === 'empty') return b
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

  add(value: unknown): void {
    const type = typeOf(value)
    if (type !== this.type && type !== 'empty') this.type = widen(this.type, type)
  }

  column(): Column {
    return { name: this.name, type: this.type }
  }
}
