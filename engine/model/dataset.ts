import type { ReadOptions } from './read-options.ts'

/** docs/reference/datasets.md says what a job receives for each. A column of any type may hold nulls. */
export type ColumnType =
  | 'integer'
  | 'number'
  | 'bigint'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'timestamp'
  | 'text'
  | 'nested'
  | 'mixed'
  | 'empty'

export interface Column {
  name: string
  type: ColumnType
}

export interface Detected extends Pick<
  ReadOptions,
  | 'format'
  | 'encoding'
  | 'delimiter'
  | 'quotes'
  | 'header'
  | 'skipLines'
  | 'decimal'
  | 'dateOrder'
  | 'sheet'
  | 'records'
> {
  compression?: 'gzip' | 'bzip2' | 'deflate' | 'snappy' | 'lz4' | 'zstd'
  /** A kind of data that says what it is, so that `format` need not and cannot. */
  table?: 'delta' | 'iceberg' | 'avro' | 'orc'
  /** The choices for `sheet`, and for `records`. */
  sheets?: string[]
  recordPaths?: string[]
}

/** What was read from a file. */
export interface DatasetSummary {
  name: string
  /** Absent when a job made the data. */
  path?: string
  rows: number
  /** These are only the first rows. */
  isSample?: true
  columns: Column[]
  warnings: string[]
  /** For a folder: its data files in row order, each by its path inside it. Their rows add up to `rows`. */
  files?: { name: string; rows: number }[]
  /** What was detected or chosen, under the names of the options that override it. */
  detected?: Detected
  /** Changes when the data does. */
  fingerprint: string
}

export interface DatasetPreview extends DatasetSummary {
  /** The first records, each as plain JSON. */
  firstRows: unknown[]
}
