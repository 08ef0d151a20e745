import { closeSync, openSync, readFileSync, readSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../model/errors.ts'
import { CHUNK_HEADER_BYTES, CHUNKS_FILE, CODED, FLOAT64, INDEX_FILE } from './store/layout.ts'
import { readEntries } from './store/entry-reader.ts'
import { readManifest } from './store/manifest.ts'
import { type Columns, compileRowFunction } from './store/row-function.ts'
import type { RowReader, StoredDataset } from './stored-dataset.ts'

/** A buffer that one huge row made larger than this is not kept for the next chunk. */
const KEPT_BUFFER_BYTES = 512 * 1024

function damaged(dataset: StoredDataset): InputError {
  return new InputError(
    `${dataset.name}: its decoded copy in ${dataset.folder} is missing or damaged. Load the dataset again.`,
  )
}

/** One decoded chunk. Its columns share three arrays, so a wide row costs no object for each column. */
class Window implements Columns {
  readonly arrays: Columns['arrays'] = []
  readonly coded: boolean[] = []
  entries: unknown[] = []
  readonly starts: number[] = []
  private buffer = new ArrayBuffer(0)

  /** Returns false when the file ends early. */
  read(file: number, offset: number, length: number, rows: number): boolean {
    const held = this.buffer.byteLength
    if (held < length || held > Math.max(KEPT_BUFFER_BYTES, length * 2)) {
      this.buffer = new ArrayBuffer(Math.ceil(length * 1.1))
    }
    const bytes = new Uint8Array(this.buffer, 0, length)
    for (let done = 0; done < length;) {
      const count = readSync(file, bytes, done, length - done, offset + done)
      if (count === 0) return false
      done += count
    }
    this.decode(rows)
    return true
  }

  private decode(rows: number): void {
    const { buffer, arrays, starts, coded } = this
    const [columns, floatCount, intCount, entryBytes] = new Int32Array(buffer, 0, 4)
    const floats = new Float64Array(buffer, CHUNK_HEADER_BYTES, floatCount)
    const ints = new Int32Array(buffer, floats.byteOffset + floats.byteLength, intCount)
    this.entries = readEntries(Buffer.from(buffer, ints.byteOffset + ints.byteLength, entryBytes))
    let floatAt = 0
    let intAt = columns
    for (let column = 0; column < columns; column++) {
      const isFloat = ints[column] === FLOAT64
      arrays[column] = isFloat ? floats : ints
      starts[column] = (isFloat ? (floatAt += rows) : (intAt += rows)) - rows
      coded[column] = ints[column] === CODED
    }
  }
}

/** The last chunk that starts at or before `row`. */
function chunkOf(index: Float64Array, row: number): number {
  let low = 0
  let high = index.length / 2 - 2
  while (low < high) {
    const middle = (low + high + 1) >>> 1
    if (index[middle * 2] <= row) low = middle
    else high = middle - 1
  }
  return low
}

export function openRows(dataset: StoredDataset): RowReader {
  const manifest = readManifest(dataset.folder)
  if (!manifest) throw damaged(dataset)
  const rows = manifest.summary.rows
  const index = new Float64Array(new Uint8Array(readFileSync(join(dataset.folder, INDEX_FILE))).buffer)
  const { bind, row } = compileRowFunction(manifest.layout)
  const window = new Window()
  let file: number | undefined = openSync(join(dataset.folder, CHUNKS_FILE), 'r')
  let windowStart = 0
  let windowEnd = 0

  function load(start: number, end: number): number {
    if (file === undefined) throw new Error(`The reader of ${dataset.name} is closed.`)
    if (!(start >= 0 && start < end && end <= rows)) {
      throw new RangeError(`Rows ${start} to ${end} are not a range of the ${rows} in ${dataset.name}.`)
    }
    if (start < windowStart || start >= windowEnd) {
      const at = chunkOf(index, start) * 2
      const [first, offset, next, nextOffset] = index.subarray(at, at + 4)
      windowEnd = 0
      if (!window.read(file, offset, nextOffset - offset, next - first)) throw damaged(dataset)
      windowStart = first
      windowEnd = next
    }
    bind(window, start - windowStart)
    return (Math.min(end, windowEnd) - start) | 0
  }

  function close(): void {
    if (file !== undefined) closeSync(file)
    file = undefined
  }

  return { load, row, close }
}
