import * as z from 'zod'
import { countOf } from './units.ts'

/** How a dataset is cut into partitions. Without one, into even ranges. */
export const partitionBySchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('range') }),
  /** As `partitionBy` would place them. `a.b` names a field inside a column. */
  z.strictObject({ kind: z.literal('hash'), column: z.string().min(1) }),
  /** One partition for each file of a folder, whatever count was asked for. */
  z.strictObject({ kind: z.literal('file') }),
])

export type PartitionBy = z.infer<typeof partitionBySchema>

export interface KeyCount {
  /** As plain JSON. */
  key: unknown
  rows: number
}

export interface DatasetProfile {
  rowsPerPartition: number[]
  keys?: {
    column: string
    /** The most frequent, with exact counts, highest first. Among very many keys, a rare one may be missed. */
    top: KeyCount[]
    /** Absent when there are too many to count. */
    distinct?: number
  }
}

/** As in "8 partitions by hash of state". */
export function describePartitions(count: number, by?: PartitionBy): string {
  const way = by?.kind === 'hash' ? ` by hash of ${by.column}` : by?.kind === 'file' ? ' by file' : ''
  return countOf(count, 'partition') + way
}

/** As in "2 workers", or "16 cores of yarn". */
export function describeWorkers({ workers, master }: { workers: number; master?: string }): string {
  return master ? `${countOf(workers, 'core')} of ${master}` : countOf(workers, 'worker')
}
