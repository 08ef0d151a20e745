import type { DatasetSummary } from '../model/dataset.ts'

/** A decoded dataset on disk. Plain data, so it can be sent to another process. */
export interface StoredDataset extends DatasetSummary {
  folder: string
}

/** A window on a stored dataset: it holds one block of rows at a time, and builds each row on demand. */
export interface RowReader {
  /** Moves the window to start at row `start`. Returns how many rows it holds: 1 to `end - start`. */
  load(start: number, end: number): number
  /** A new record, at `offset` from the window's start. */
  row(offset: number): unknown
  close(): void
}

export interface LoadProgress {
  rows: number
  /** 0 to 1, where known. */
  fraction?: number
}
