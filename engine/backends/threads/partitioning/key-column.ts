import { byColumn } from '../../../datasets/each-record.ts'
import { quoted } from '../../../datasets/messages.ts'
import type { StoredDataset } from '../../../datasets/stored-dataset.ts'
import { InputError } from '../../../model/errors.ts'

const NAMES_SHOWN = 20

function field(value: unknown, name: string): unknown {
  const has = typeof value === 'object' && value !== null && Object.hasOwn(value, name)
  return has ? (value as Record<string, unknown>)[name] : null
}

/** Reads `column` of a record, or a field inside one, as in `properties.net`. A missing value is null. */
export function keyReader({ name, columns }: StoredDataset, column: string): (record: unknown) => unknown {
  const found =
    columns.find((candidate) => candidate.name === column) ??
    columns.find(({ name, type }) => (type === 'nested' || type === 'mixed') && column.startsWith(`${name}.`))
  if (!found) {
    const names = columns
      .slice(0, NAMES_SHOWN)
      .map((known) => quoted(known.name))
      .join(', ')
    const more = columns.length > NAMES_SHOWN ? ' and more' : ''
    throw new InputError(`${name} has no column ${quoted(column)}. It has ${names || 'none'}${more}.`)
  }
  const path = [found.name, ...column.slice(found.name.length).split('.').slice(1)]
  return (record) => path.reduce(field, byColumn(record) as unknown) ?? null
}
