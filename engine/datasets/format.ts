import type { Column, Detected } from '../model/dataset.ts'
import type { ReadOptions } from '../model/read-options.ts'
import type { Primitive } from './store/entry-list.ts'
import type { LoadProgress, StoredDataset } from './stored-dataset.ts'

export interface SourceFile {
  /** Absolute. */
  path: string
  /** How messages name it. */
  name: string
  bytes: number
  /** The first bytes, unpacked, to tell its format by. */
  head: Buffer
  compression?: Detected['compression']
  /** Read only these bytes of it: from, up to but not including. */
  range?: [number, number]
}

export interface SourcePart {
  file: SourceFile
  encoding: string
  /** One for each of the source's `keys`. */
  values: Primitive[]
}

/** The files that make one dataset. */
export interface PartedSource {
  name: string
  path: string
  isFolder: boolean
  parts: SourcePart[]
  /** The columns that `key=value` folders add. */
  keys: Column[]
  warnings: string[]
}

export interface DecodeContext {
  /** Where to write the store. */
  folder: string
  options: ReadOptions
  /** Has the user's Spark write the ORC file or folder as Parquet, into a new folder. */
  orcToParquet?(source: string, target: string, rowsLimit?: number): Promise<void>
  onProgress?(progress: LoadProgress): void
}

/** A kind of file. It writes through a StoreWriter (columns) or a RecordWriter (any values). */
export interface Format {
  accepts(file: SourceFile): boolean
  decode(file: SourceFile, context: DecodeContext): Promise<StoredDataset>
}
