// A task reads one range of rows. Partitioning by hash therefore stores the dataset again, a partition at a time.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { cached } from '../../../datasets/cache.ts'
import { eachRecord } from '../../../datasets/each-record.ts'
import { RecordWriter } from '../../../datasets/store/record-writer.ts'
import { StoreWriter } from '../../../datasets/store/store-writer.ts'
import type { LoadProgress, StoredDataset } from '../../../datasets/stored-dataset.ts'
import { InputError } from '../../../model/errors.ts'
import type { PartitionBy } from '../../../model/partitioning.ts'
import { LIMITS } from '../../../model/request-limits.ts'
import { formatCount, MB } from '../../../model/units.ts'
import { drain } from '../rdd/cursor.ts'
import { sliceStart } from '../rdd/node.ts'
import { hashPartitioner, partitionOf } from '../rdd/shuffle/partitioner.ts'
import { blocksByBucket } from '../rdd/task-scope.ts'
import { BlockSource } from '../blocks/block-source.ts'
import { BlockTraffic } from '../blocks/block-traffic.ts'
import { FileBlockWriter } from '../blocks/block-writer.ts'
import { SharedState } from '../shared-state.ts'
import { keyReader } from './key-column.ts'
import { clearAwayNow } from '../../../processes/held-files.ts'

export interface Arrangement {
  dataset: StoredDataset
  /** Partition `i` is the rows from `bounds[i]` up to `bounds[i + 1]`. */
  bounds: number[]
}

type OnProgress = (progress: LoadProgress) => void

const BOUNDS_FILE = 'bounds.json'
const BUFFER_BYTES = 16 * MB

export function boundsOf(rowsPerPartition: number[]): number[] {
  let total = 0
  return [0, ...rowsPerPartition.map((rows) => (total += rows))]
}

/** The bounds that need no look at the records. */
export function plainBounds(dataset: StoredDataset, partitions: number, by: 'range' | 'file'): number[] {
  if (by === 'range')
    return Array.from({ length: partitions + 1 }, (_, i) => sliceStart(i, dataset.rows, partitions))
  const files = dataset.files ?? [dataset]
  if (files.length > LIMITS.partitions) {
    throw new InputError(
      `${dataset.name} has more files than the limit of ${formatCount(LIMITS.partitions)} partitions.`,
    )
  }
  return boundsOf(files.map(({ rows }) => rows))
}

function storeByHash(
  source: StoredDataset,
  column: string,
  partitions: number,
  folder: string,
  onProgress?: OnProgress,
): StoredDataset {
  const keyOf = keyReader(source, column)
  const partitioner = hashPartitioner('partitionBy', partitions)
  const traffic = new BlockTraffic(false)
  const blocks = new FileBlockWriter(join(folder, 'blocks'), 'spill', BUFFER_BYTES, traffic)
  eachRecord(
    source,
    (record) => blocks.write(partitionOf(partitioner, keyOf(record)), record, 0),
    ({ rows, fraction = 0 }) => onProgress?.({ rows, fraction: fraction / 2 }),
  )
  const file = blocks.finish()
  const buckets = blocksByBucket([file])
  const shared = SharedState.for(1)
  const store = new StoreWriter(folder)
  const writer = new RecordWriter(store)
  const accept = (record: unknown): void => {
    writer.write(record)
    if (store.rows % 4096 === 0)
      onProgress?.({ rows: source.rows, fraction: 0.5 + store.rows / source.rows / 2 })
  }
  const bounds = [0]
  for (let partition = 0; partition < partitions; partition++) {
    void drain(new BlockSource(buckets.get(partition) ?? [], 'spill', traffic, shared.counters[0], shared), {
      accept,
    })
    bounds.push(store.rows)
  }
  clearAwayNow(file.path)
  writeFileSync(join(folder, BOUNDS_FILE), JSON.stringify(bounds))
  return store.finish({ name: source.name, columns: source.columns, warnings: [] }, writer.shapes)
}

export async function arrange(
  dataset: StoredDataset,
  partitions: number,
  by: PartitionBy,
  cacheFolder: string,
  onProgress?: OnProgress,
): Promise<Arrangement> {
  if (by.kind !== 'hash') return { dataset, bounds: plainBounds(dataset, partitions, by.kind) }
  const { folder } = await cached(cacheFolder, [dataset.fingerprint, by.column, partitions], async (draft) =>
    storeByHash(dataset, by.column, partitions, draft, onProgress),
  )
  return {
    dataset: { ...dataset, folder },
    bounds: JSON.parse(readFileSync(join(folder, BOUNDS_FILE), 'utf8')) as number[],
  }
}
