// A stored dataset is a folder of three files:
//
//   manifest.json  a Manifest, written last
//   index.bin      float64 pairs (first row, byte offset): one for each chunk, and one for the end
//   chunks.bin     the chunks, one after another
//
// A chunk holds the same rows of every column, and picks each column's encoding for itself:
//
//   int32[4]   columns, float64 count, int32 count, byte length of the entries
//   float64[]  the FLOAT64 columns
//   int32[]    each column's encoding, then the INT32 and CODED columns
//   entries    the values that CODED columns index, as entry-list.ts writes them

import type { DatasetSummary } from '../../model/dataset.ts'

/** Part of every cache key. Raise it when the files change, or what a reader makes of its input. */
export const STORE_VERSION = 3

export const MANIFEST_FILE = 'manifest.json'
export const INDEX_FILE = 'index.bin'
export const CHUNKS_FILE = 'chunks.bin'

export const CHUNK_HEADER_BYTES = 16
export const INT32 = 0
export const FLOAT64 = 1
export const CODED = 2

/** Spark's own limit for CSV (`maxColumns`). */
export const MAX_COLUMNS = 20_480
export const MAX_RECORD_BYTES = 64 * 1024 * 1024

/** How to build a record from the columns at these positions. */
export type Shape =
  | { kind: 'object'; keys: string[]; columns: number[] }
  | { kind: 'array'; columns: number[] }
  | { kind: 'value'; columns: [number] }

export interface Layout {
  /** With more than one, column 0 holds each record's position in this list. */
  shapes: Shape[]
  /** The columns in which some cell is a packed value. */
  packedColumns: number[]
}

export interface Manifest {
  summary: DatasetSummary
  layout: Layout
  chunkBytes: number
  chunks: number
}
