import type { ReadOptions } from '../../model/read-options.ts'

const LF = 10
const CR = 13
const SPACE = 32
const QUOTE = 34
const BACKSLASH = 92

export const MAX_ROW_BYTES = 64 * 1024 * 1024

export const QUOTED = 1
export const TRIMMED = 2
const ESCAPED = 4

export interface Dialect {
  delimiter: string
  quotes: NonNullable<ReadOptions['quotes']>
  keepSpaces: boolean
}

/**
 * Splits UTF-8 into rows of fields, as positions in `bytes`, and makes no string. Call `push`, then `next`
 * until it returns false; after the last block, `end` and `next` likewise.
 */
export class Tokenizer {
  bytes: Buffer = Buffer.allocUnsafeSlow(1024)
  readonly starts: Int32Array
  readonly ends: Int32Array
  readonly flags: Uint8Array
  /** The row's fields. Those past the capacity are counted, but their positions are dropped. */
  count = 0
  /** Where the row starts. */
  line = 0
  /** Line ends inside the row's quotes. */
  innerLines = 0
  fault: 'unclosed quote' | 'text after quote' | undefined
  private nextLine = 1
  private rowStart = 0
  private position = 0
  private length = 0
  private ended = false
  /** An unfinished row is scanned again only once it has doubled, or a long one would cost its square. */
  private retryAt = 0
  private linesToSkip: number
  private readonly delimiter: number
  private readonly quote: number
  private readonly escape: number
  private readonly padding: number
  private readonly keepSpaces: boolean

  constructor(dialect: Dialect, capacity: number, linesToSkip: number) {
    this.starts = new Int32Array(capacity)
    this.ends = new Int32Array(capacity)
    this.flags = new Uint8Array(capacity)
    this.delimiter = dialect.delimiter.charCodeAt(0)
    this.quote = dialect.quotes === 'none' ? -1 : QUOTE
    this.escape = dialect.quotes === 'backslash' ? BACKSLASH : QUOTE
    this.padding = this.delimiter === SPACE ? -1 : SPACE
    this.keepSpaces = dialect.keepSpaces
    this.linesToSkip = linesToSkip
  }

  /** The size so far, and the line, of a row that has not ended. */
  get pending(): { bytes: number; line: number } {
    return { bytes: this.length - this.position, line: this.nextLine }
  }

  push(block: Buffer): void {
    const kept = this.length - this.position
    const old = this.bytes
    if (old.length < kept + block.length + 2)
      this.bytes = Buffer.allocUnsafeSlow((kept + block.length) * 2 + 2)
    if (old !== this.bytes || this.position > 0) old.copy(this.bytes, 0, this.position, this.length)
    this.length = kept + block.copy(this.bytes, kept)
    this.position = 0
    // Stops every scan, so that none needs to test for the end.
    this.bytes[this.length] = LF
  }

  end(): void {
    this.ended = true
  }

  text(field: number): string {
    return this.bytes.toString('utf8', this.starts[field], this.ends[field])
  }

  rowHolds(text: string): boolean {
    return this.bytes.subarray(this.rowStart, this.position).includes(text)
  }

  next(): boolean {
    for (; this.linesToSkip > 0; this.linesToSkip--) if (!this.skipLine()) return false
    const waiting = this.length - this.position
    if (waiting <= 0 || (waiting < this.retryAt && !this.ended)) return false
    const found = this.scanRow()
    this.retryAt = found ? 0 : Math.min(waiting * 2, MAX_ROW_BYTES)
    return found
  }

  private skipLine(): boolean {
    let i = this.position
    if (i >= this.length) return false
    while (this.bytes[i] !== LF && this.bytes[i] !== CR) i++
    return this.passLineEnd(i, 0)
  }

  /** False when the line end at `i` may be the sentinel, or the first half of a CRLF. */
  private passLineEnd(i: number, innerLines: number): boolean {
    const isCr = this.bytes[i] === CR
    if (!this.ended && i + (isCr ? 1 : 0) >= this.length) return false
    this.rowStart = this.position
    this.position = Math.min(this.length, i + (isCr && this.bytes[i + 1] === LF ? 2 : 1))
    this.line = this.nextLine
    this.innerLines = innerLines
    this.nextLine += innerLines + 1
    return true
  }

  // One function over locals: it sees every byte of the file.
  private scanRow(): boolean {
    const { bytes, starts, ends, flags, delimiter, quote, escape, padding, length } = this
    const highestStop = Math.max(delimiter, CR)
    let i = this.position
    let count = 0
    let innerLines = 0
    let allFlags = 0
    this.fault = undefined
    for (; ; i++) {
      const first = i
      let flag = 0
      let byte = bytes[i]
      while (byte === padding) byte = bytes[++i]
      let start = i
      let end: number
      if (byte === quote) {
        flag = QUOTED
        for (start = ++i; i < length; i++) {
          byte = bytes[i]
          if (byte === escape && (bytes[i + 1] === QUOTE || bytes[i + 1] === escape)) {
            flag |= ESCAPED
            i++
          } else if (byte === QUOTE) break
          else if (byte <= CR && (byte === LF || (byte === CR && bytes[i + 1] !== LF))) innerLines++
        }
        end = i
        if (i < length) i++
        else this.fault = 'unclosed quote'
        byte = bytes[i]
        while (byte === padding) byte = bytes[++i]
        for (; byte !== delimiter && byte !== LF && byte !== CR; byte = bytes[++i])
          this.fault = 'text after quote'
      } else {
        // Digits and letters all lie above a comma or a tab, so most bytes take one comparison.
        while (byte > highestStop || (byte !== delimiter && byte !== LF && byte !== CR)) byte = bytes[++i]
        end = i
        while (end > start && bytes[end - 1] === padding) end--
        if (start !== first || end !== i) {
          if (this.keepSpaces) {
            start = first
            end = i
          } else flag = TRIMMED
        }
      }
      if (count < starts.length) {
        starts[count] = start
        ends[count] = end
        flags[count] = flag
      }
      count++
      allFlags |= flag
      if (byte !== delimiter) break
    }
    if (!this.passLineEnd(i, innerLines)) return false
    this.count = count
    if (allFlags & ESCAPED && !this.fault) this.unescape()
    return true
  }

  /** In place, so only once the row is known to be whole. */
  private unescape(): void {
    const { bytes, starts, ends, flags, escape } = this
    for (let field = 0; field < Math.min(this.count, starts.length); field++) {
      if (!(flags[field] & ESCAPED)) continue
      let to = starts[field]
      for (let i = to; i < ends[field]; i++) {
        if (bytes[i] === escape && (bytes[i + 1] === QUOTE || bytes[i + 1] === escape)) i++
        bytes[to++] = bytes[i]
      }
      ends[field] = to
    }
  }
}
