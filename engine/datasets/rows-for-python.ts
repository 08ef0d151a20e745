// A stored dataset as JSON that Python reads back exactly: whole numbers of any size, NaN, and 3.0 apart from 3.
import { closeSync, openSync, writeFileSync } from 'node:fs'
import { eachRecord } from './each-record.ts'
import { columnOrder } from './json-text.ts'
import type { LoadProgress, StoredDataset } from './stored-dataset.ts'

const FLUSH_LENGTH = 256 * 1024

/** Writes an array of records on each line. Gives whether any value is bytes, which cost Python time to find. */
export function writeRowsForPython(
  dataset: StoredDataset,
  path: string,
  onProgress?: (progress: LoadProgress) => void,
): boolean {
  const fractional = new Set(dataset.columns.filter(({ type }) => type === 'number').map(({ name }) => name))
  const quotedKeys = new Map(dataset.columns.map(({ name }) => [name, JSON.stringify(name)]))
  const inOrder = columnOrder(dataset.columns)
  let hasBytes = false

  function write(value: unknown, isFloat: boolean, isRow = false): string {
    if (typeof value === 'number')
      return isFloat && Number.isSafeInteger(value) ? `${value}.0` : String(value)
    if (typeof value === 'bigint') return String(value)
    if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null)
    if (Array.isArray(value)) return `[${value.map((item) => write(item, false)).join()}]`
    if (Buffer.isBuffer(value)) return ((hasBytes = true), `{"\\u0000bytes":"${value.toString('base64')}"}`)
    let text = ''
    for (const [key, item] of isRow && inOrder ? inOrder(value) : Object.entries(value))
      text += `,${quotedKeys.get(key) ?? JSON.stringify(key)}:${write(item, isRow && fractional.has(key))}`
    return `{${text.slice(1)}}`
  }

  const file = openSync(path, 'w')
  let line = ''
  const flush = (): void => {
    writeFileSync(file, `[${line.slice(1)}]\n`)
    line = ''
  }
  try {
    const add = (record: unknown): void => {
      if ((line += `,${write(record, fractional.has('value'), true)}`).length > FLUSH_LENGTH) flush()
    }
    eachRecord(dataset, add, onProgress)
    flush()
  } finally {
    closeSync(file)
  }
  return hasBytes
}
