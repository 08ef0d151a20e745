import type { DatasetPreview } from '../../../engine/model/dataset.ts'
import { isObject, valueIn } from './cells.ts'

const MAX_DEPTH = 5
/** An object used as a dictionary has other keys in every row. */
const MAX_FIELDS_PER_COLUMN = 200

function addFields(fields: Set<string>, path: string, value: unknown, depth: number): void {
  if (!isObject(value) || depth > MAX_DEPTH) return
  for (const [name, inner] of Object.entries(value)) {
    if (fields.size >= MAX_FIELDS_PER_COLUMN) return
    // A path cannot name a key that has a dot in it.
    if (name.includes('.')) continue
    if (!isObject(inner)) fields.add(`${path}.${name}`)
    addFields(fields, `${path}.${name}`, inner, depth + 1)
  }
}

/** What can be counted or hashed: each column, then the fields that the first rows have inside it. */
export function keyFields({ columns, firstRows }: Pick<DatasetPreview, 'columns' | 'firstRows'>): string[] {
  const all = columns.flatMap(({ name, type }) => {
    const fields = new Set<string>()
    if (type === 'nested' || type === 'mixed')
      for (const record of firstRows) addFields(fields, name, valueIn(record, name), 1)
    return [name, ...fields]
  })
  return [...new Set(all)].filter((name) => name !== '')
}

export function hasKeyField(dataset: DatasetPreview, field: string): boolean {
  return keyFields(dataset).includes(field)
}
