/** docs/datasets.md says what a job receives for each. A column of any type may hold nulls. */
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

/** What was read from a file. */
export interface DatasetSummary {
  name: string
  /** Absent when a job made the data. */
  path?: string
  rows: number
  columns: Column[]
  warnings: string[]
  /** Changes when the data does. */
  fingerprint: string
}

export interface DatasetPreview extends DatasetSummary {
  /** The first records, each as plain JSON. */
  firstRows: unknown[]
}
