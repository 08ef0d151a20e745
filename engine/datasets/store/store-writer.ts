import { createHash } from 'node:crypto'
import { closeSync, mkdirSync, openSync, readFileSync, readSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { DatasetSummary } from '../../model/dataset.ts'
import { countOf } from '../../model/units.ts'
import type { StoredDataset } from '../stored-dataset.ts'
import { ColumnBuilder } from './column-builder.ts'
import { CHUNK_HEADER_BYTES, CHUNKS_FILE, FLOAT64, INDEX_FILE, INT32, MANIFEST_FILE } from './layout.ts'
import type { Manifest, Shape } from './layout.ts'
import { readManifest } from './manifest.ts'

// A decoded chunk counts towards a task's measured heap. These keep it under about 1 MB.
const CHUNK_ROWS = 2048
const CHUNK_CELLS = 12_288
const CHUNK_ENTRY_BYTES = 128 * 1024

/** Writes a dataset a row at a time: give each column one value, then call `endRow`. */
export class StoreWriter {
  readonly columns: ColumnBuilder[] = []
  rows = 0
  private chunkRows = 0
  private capacity = CHUNK_ROWS
  private offset = 0
  private buffer = new ArrayBuffer(0)
  private file: number | undefined
  private readonly size = { bytes: 0 }
  private readonly index: number[] = []
  private readonly hash = createHash('sha1')
  private readonly folder: string

  private readonly rowsLimit: number
  private isSample = false

  constructor(folder: string, rowsLimit = Infinity) {
    this.rowsLimit = rowsLimit
    mkdirSync(folder, { recursive: true })
    this.folder = folder
    this.file = openSync(join(folder, CHUNKS_FILE), 'w')
  }

  /** Call it between rows. Earlier rows have no cell in the new columns, so their shapes must not use them. */
  addColumns(count: number): void {
    this.flush()
    const total = this.columns.length + count
    this.capacity = Math.max(1, Math.min(CHUNK_ROWS, Math.floor(CHUNK_CELLS / total)))
    while (this.columns.length < total) this.columns.push(new ColumnBuilder(this.capacity, this.size))
  }

  /** Ask when there is another row to write. If it is refused, the dataset is marked as a sample. */
  refusesRow(): boolean {
    return this.rows >= this.rowsLimit && (this.isSample = true)
  }

  get hasRefused(): boolean {
    return this.isSample
  }

  endRow(): void {
    this.rows++
    if (++this.chunkRows === this.capacity || this.size.bytes > CHUNK_ENTRY_BYTES) this.flush()
  }

  /** Adds the rows of a finished store that has the same columns, and no packed values. */
  append(folder: string): void {
    this.flush()
    const { summary, chunks, chunkBytes } = readManifest(folder) as Manifest
    const index = new Float64Array(new Uint8Array(readFileSync(join(folder, INDEX_FILE))).buffer)
    for (let at = 0; at < 2 * chunks; at += 2)
      this.index.push(this.rows + index[at], this.offset + index[at + 1])
    const [source, block] = [openSync(join(folder, CHUNKS_FILE), 'r'), Buffer.allocUnsafe(1 << 20)]
    try {
      for (let count; (count = readSync(source, block)) > 0;)
        writeFileSync(this.file!, block.subarray(0, count))
    } finally {
      closeSync(source)
    }
    this.hash.update(summary.fingerprint)
    this.rows += summary.rows
    this.offset += chunkBytes
  }

  finish(description: Omit<DatasetSummary, 'rows' | 'fingerprint'>, shapes: Shape[]): StoredDataset {
    this.flush()
    this.close()
    const packedColumns = this.columns.flatMap((column, position) => (column.hasPacked ? [position] : []))
    const fingerprint = this.hash.update(JSON.stringify([shapes, this.rows])).digest('hex')
    const sample = (): string =>
      `This is a sample: only the first ${countOf(this.rows, 'row')} of ${description.name}, by --rows-limit.`
    const manifest: Manifest = {
      summary: {
        ...description,
        ...(this.isSample && { isSample: true, warnings: [sample(), ...description.warnings] }),
        rows: this.rows,
        fingerprint,
      },
      layout: { shapes, packedColumns },
      chunkBytes: this.offset,
      chunks: this.index.length / 2,
    }
    writeFileSync(join(this.folder, INDEX_FILE), Float64Array.from([...this.index, this.rows, this.offset]))
    writeFileSync(join(this.folder, MANIFEST_FILE), JSON.stringify(manifest))
    return { ...manifest.summary, folder: this.folder }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file)
    this.file = undefined
  }

  private flush(): void {
    if (this.chunkRows === 0) return
    const chunk = this.encodeChunk()
    writeFileSync(this.file!, chunk)
    this.hash.update(chunk)
    this.index.push(this.rows - this.chunkRows, this.offset)
    this.offset += chunk.length
    this.chunkRows = this.size.bytes = 0
    for (const column of this.columns) column.clear()
  }

  private encodeChunk(): Uint8Array {
    const { columns, chunkRows: rows } = this
    const encodings = columns.map((column) => column.seal())
    const entryBytes = columns.reduce((sum, { entries }) => sum + entries.length, 0)
    const floatCount = encodings.filter((encoding) => encoding === FLOAT64).length * rows
    const intCount = columns.length * (rows + 1) - floatCount
    const intsAt = CHUNK_HEADER_BYTES + floatCount * 8
    const entriesAt = intsAt + intCount * 4
    const length = entriesAt + entryBytes
    if (this.buffer.byteLength < length) this.buffer = new ArrayBuffer(Math.ceil(length * 1.25))

    new Int32Array(this.buffer, 0, 4).set([columns.length, floatCount, intCount, entryBytes])
    const floats = new Float64Array(this.buffer, CHUNK_HEADER_BYTES, floatCount)
    const ints = new Int32Array(this.buffer, intsAt, intCount)
    ints.set(encodings)
    let floatAt = 0
    let intAt = columns.length
    let firstCode = 0
    columns.forEach(({ numbers, codes, entryCount }, position) => {
      const encoding = encodings[position]
      if (encoding === FLOAT64) for (let row = 0; row < rows; row++) floats[floatAt++] = numbers[row]
      else if (encoding === INT32) for (let row = 0; row < rows; row++) ints[intAt++] = numbers[row]
      else for (let row = 0; row < rows; row++) ints[intAt++] = firstCode + codes[row]
      firstCode += entryCount
    })
    const chunk = new Uint8Array(this.buffer, 0, length)
    let entryAt = entriesAt
    for (const { entries } of columns) entryAt += entries.bytes.copy(chunk, entryAt, 0, entries.length)
    return chunk
  }
}
