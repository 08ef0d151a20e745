import type { ReadOptions } from '../model/read-options.ts'
import type { LoadProgress, StoredDataset } from './stored-dataset.ts'

export interface SourceFile {
  /** Absolute. */
  path: string
  /** How messages name it. */
  name: string
  bytes: number
  /** The first bytes, to tell its format by. */
  head: Buffer
}

export interface DecodeContext {
  /** Where to write the store. */
  folder: string
  options: ReadOptions
  onProgress?(progress: LoadProgress): void
}

/** A kind of file. It writes through a StoreWriter (columns) or a RecordWriter (any values). */
export interface Format {
  accepts(file: SourceFile): boolean
  decode(file: SourceFile, context: DecodeContext): Promise<StoredDataset>
}
