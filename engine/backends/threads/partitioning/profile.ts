import { eachRecord } from '../../../datasets/each-record.ts'
import { toJsonText } from '../../../datasets/json-text.ts'
import type { LoadProgress, StoredDataset } from '../../../datasets/stored-dataset.ts'
import type { DatasetProfile, PartitionBy } from '../../../model/partitioning.ts'
import { FrequentKeys } from '../rdd/shuffle/frequent-keys.ts'
import { KeyMap } from '../../../datasets/keys/keys.ts'
import { hashPartitioner, partitionOf } from '../rdd/shuffle/partitioner.ts'
import { plainBounds } from './arrange.ts'
import { keyReader } from './key-column.ts'

type OnProgress = (progress: LoadProgress) => void

const KEYS_SHOWN = 10
const KEYS_COUNTED = 250_000
const KEYS_RECOUNTED = 10_000

function keysOf(dataset: StoredDataset, column: string, onProgress?: OnProgress): DatasetProfile['keys'] {
  const keyOf = keyReader(dataset, column)
  const keys = new FrequentKeys(KEYS_COUNTED)
  eachRecord(dataset, (record) => keys.add(keyOf(record)), onProgress)
  const candidates = keys.top(KEYS_RECOUNTED)
  if (!keys.exact) {
    const recounted = new KeyMap<{ count: number }>()
    for (const tally of candidates) recounted.set(tally.key, Object.assign(tally, { count: 0 }))
    const recount = (record: unknown): void => {
      const tally = recounted.get(keyOf(record))
      if (tally) tally.count++
    }
    eachRecord(dataset, recount, onProgress)
  }
  const top = candidates.sort((a, b) => b.count - a.count).slice(0, KEYS_SHOWN)
  return {
    column,
    top: top.map(({ key, count }) => ({ key: JSON.parse(toJsonText(key)) as unknown, rows: count })),
    ...(keys.exact && { distinct: keys.size }),
  }
}

function rowsPerPartition(
  dataset: StoredDataset,
  partitions: number,
  by: PartitionBy,
  onProgress?: OnProgress,
): number[] {
  if (by.kind !== 'hash') {
    const bounds = plainBounds(dataset, partitions, by.kind)
    return bounds.slice(1).map((end, partition) => end - bounds[partition])
  }
  const keyOf = keyReader(dataset, by.column)
  const partitioner = hashPartitioner('partitionBy', partitions)
  const rows = new Array<number>(partitions).fill(0)
  eachRecord(dataset, (record) => rows[partitionOf(partitioner, keyOf(record))]++, onProgress)
  return rows
}

/** How the rows would fall into partitions, and which keys are the most frequent. It stores nothing. */
export function profile(
  dataset: StoredDataset,
  partitions: number,
  by: PartitionBy,
  keyColumn: string | undefined,
  onProgress?: OnProgress,
): DatasetProfile {
  const column = keyColumn ?? (by.kind === 'hash' ? by.column : undefined)
  // Hashing and counting each read every row, and share one progress bar.
  const hashing = by.kind === 'hash' ? 0.5 : 0
  const between =
    (from: number, to: number): OnProgress =>
    ({ rows, fraction = 0 }) =>
      onProgress?.({ rows, fraction: from + fraction * (to - from) })
  return {
    rowsPerPartition: rowsPerPartition(dataset, partitions, by, between(0, hashing)),
    ...(column !== undefined && { keys: keysOf(dataset, column, between(hashing, 1)) }),
  }
}
