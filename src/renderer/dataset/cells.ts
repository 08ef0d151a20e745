const MAX_CHARACTERS = 500

export interface Cell {
  text: string
  /** `absent`: the record has no such key, which a job can tell from null. */
  kind: 'absent' | 'null' | 'number' | 'nested' | 'text'
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** As the engine names them: an array's items are `_1`, `_2`…, and a record that is no object is `value`. */
export function valueIn(record: unknown, column: string): unknown {
  if (isObject(record)) return Object.hasOwn(record, column) ? record[column] : undefined
  if (column === 'value') return record
  return Array.isArray(record) && /^_\d+$/.test(column) ? record[Number(column.slice(1)) - 1] : undefined
}

export function cellOf(value: unknown): Cell {
  if (value === undefined) return { text: 'absent', kind: 'absent' }
  if (value === null) return { text: 'null', kind: 'null' }
  const whole = typeof value === 'string' ? value : JSON.stringify(value)
  const cut = whole.length > MAX_CHARACTERS ? `${whole.slice(0, MAX_CHARACTERS)}…` : whole
  return {
    text: cut.replace(/\r\n?|\n/g, '↵'),
    kind: typeof value === 'number' ? 'number' : typeof value === 'object' ? 'nested' : 'text',
  }
}
