import { openRows } from './row-reader.ts'
import type { LoadProgress, StoredDataset } from './stored-dataset.ts'

/** Visits every record in order, holding one window of them at a time. */
export function eachRecord(
  dataset: StoredDataset,
  visit: (record: unknown) => void,
  onProgress?: (progress: LoadProgress) => void,
): void {
  const reader = openRows(dataset)
  try {
    for (let start = 0, held; start < dataset.rows; start += held) {
      onProgress?.({ rows: start, fraction: start / dataset.rows })
      held = reader.load(start, dataset.rows)
      for (let offset = 0; offset < held; offset++) visit(reader.row(offset))
    }
  } finally {
    reader.close()
  }
}

/** A record by the names of the dataset's columns: an array's items are `_1`, `_2`…, and anything else is `value`. */
export function byColumn(record: unknown): Record<string, unknown> {
  if (Array.isArray(record)) {
    return { value: record, ...Object.fromEntries(record.map((item, i) => [`_${i + 1}`, item])) }
  }
  const isRow =
    typeof record === 'object' && record !== null && Object.getPrototypeOf(record) === Object.prototype
  return isRow ? (record as Record<string, unknown>) : { value: record }
}
