import { EntryList, type Primitive } from './entry-list.ts'
import { CODED, FLOAT64, INT32 } from './layout.ts'

/** The code of a cell whose value is in `numbers`. */
const NUMBER = -1

/** After a chunk in which few values repeat, this many chunks do not look for repeats. */
const CHUNKS_WITHOUT_SHARING = 15

/** Collects one column of one chunk. Equal values share an entry, so a reader makes each string once. */
export class ColumnBuilder {
  readonly entries = new EntryList()
  readonly numbers: Float64Array
  readonly codes: Int32Array
  entryCount = 0
  hasPacked = false
  private rows = 0
  private numberCount = 0
  private pausedChunks = 0
  /** Open addressing: an entry's code plus one, or 0. */
  private readonly slots: Int32Array
  private readonly entryStarts: Int32Array
  private readonly size: { bytes: number }

  /** `size` is the whole chunk's count of entry bytes. */
  constructor(capacity: number, size: { bytes: number }) {
    this.numbers = new Float64Array(capacity)
    this.codes = new Int32Array(capacity)
    this.entryStarts = new Int32Array(capacity + 1)
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(capacity * 2)))
    this.size = size
  }

  number(value: number): void {
    this.numbers[this.rows] = value
    this.codes[this.rows++] = NUMBER
    this.numberCount++
  }

  /** The bytes must be valid UTF-8. */
  utf8(source: Uint8Array, start: number, end: number): void {
    this.keepEntry(this.entries.utf8(source, start, end))
  }

  primitive(value: Primitive): void {
    if (typeof value === 'number') return this.number(value)
    this.entries.primitive(value)
    this.keepEntry()
  }

  /** `text` comes from packed-value.ts. */
  packed(text: string): void {
    this.hasPacked = true
    this.entries.packed(text)
    this.keepEntry()
  }

  /** Ends the chunk, and returns its encoding. */
  seal(): number {
    const { rows, numbers, codes } = this
    if (this.numberCount === rows) {
      for (let row = 0; row < rows; row++) if (!Object.is(numbers[row] | 0, numbers[row])) return FLOAT64
      return INT32
    }
    if (this.pausedChunks > 0) this.pausedChunks--
    else if (this.entryCount > rows * 0.8) this.pausedChunks = CHUNKS_WITHOUT_SHARING
    for (let row = 0; this.numberCount > 0 && row < rows; row++) {
      if (codes[row] !== NUMBER) continue
      this.entries.primitive(numbers[row])
      codes[row] = this.entryCount++
    }
    return CODED
  }

  clear(): void {
    if (this.entryCount > 0) this.slots.fill(0)
    this.rows = this.numberCount = this.entryCount = 0
    this.entries.clear()
  }

  /** Gives the row the entry just written, or takes that entry back for an equal one. */
  private keepEntry(hash?: number): void {
    const start = this.entryStarts[this.entryCount]
    const end = this.entries.length
    const earlier =
      this.pausedChunks === 0 ? this.findOrAdd(start, end, hash ?? this.entries.hashFrom(start)) : -1
    if (earlier >= 0) {
      this.entries.length = start
      this.codes[this.rows++] = earlier
      return
    }
    this.size.bytes += end - start
    this.codes[this.rows++] = this.entryCount++
    this.entryStarts[this.entryCount] = end
  }

  private findOrAdd(start: number, end: number, hash: number): number {
    const { slots, entryStarts } = this
    const bytes = this.entries.bytes
    const mask = slots.length - 1
    for (let slot = (Math.imul(hash, 0x9e3779b1) >>> 16) & mask; ; slot = (slot + 1) & mask) {
      const code = slots[slot] - 1
      if (code < 0) {
        slots[slot] = this.entryCount + 1
        return -1
      }
      // An entry starts with its tag and length, so none is a prefix of another.
      let i = start
      for (let other = entryStarts[code]; i < end && bytes[i] === bytes[other]; other++) i++
      if (i === end) return code
    }
  }
}
