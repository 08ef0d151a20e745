import type { InputError } from '../../model/errors.ts'
import { formatCount } from '../../model/units.ts'
import { atLine, errorAt, quoted } from '../messages.ts'
import { MAX_RECORD_BYTES } from '../store/layout.ts'
import type { Block } from '../text/utf8-blocks.ts'
import { exactNumber, ExactParser, JsonFault, MAX_DEPTH, unexpected } from './exact-parser.ts'

export const END = -1
/** What `peek` gives until `fill` has brought more bytes. */
export const PENDING = -2
export const QUOTE = 34
export const COMMA = 44
export const COLON = 58
export const OPEN_ARRAY = 91
export const CLOSE_ARRAY = 93
export const OPEN_OBJECT = 123
export const CLOSE_OBJECT = 125
const LF = 10
const CR = 13
const BACKSLASH = 92

/** A double holds any number this short, unless its exponent is extreme. */
const SAFE_NUMBER_BYTES = 15

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0
  let count = 0
  if (Array.isArray(value)) for (const item of value) count += countKeys(item)
  else for (const key in value) count += 1 + countKeys((value as Record<string, unknown>)[key])
  return count
}

/**
 * Moves through JSON text and holds one value at a time. It only finds where a value ends, and leaves the
 * parsing to `JSON.parse` wherever that is exact. `peek` and `scan` never wait, so a record costs no promise.
 */
export class JsonCursor {
  line = 1
  /** Of the value just parsed: see `ExactParser`. */
  decimals: ReadonlySet<string> | undefined
  repeatedKeyWarning: string | undefined
  private bytes: Buffer = Buffer.alloc(0)
  private at = 0
  private ended = false
  private start = 0
  private startLine = 1
  private colons = 0
  private needsCare = false
  private readonly blocks: AsyncIterator<Block>
  private readonly fileName: string

  constructor(blocks: AsyncIterable<Block>, fileName: string) {
    this.blocks = blocks[Symbol.asyncIterator]()
    this.fileName = fileName
  }

  async close(): Promise<void> {
    await this.blocks.return?.()
  }

  /** Doubles what is held of an unfinished value, or scanning a long one again would cost its square. */
  async fill(): Promise<void> {
    const parts = [this.bytes.subarray(this.at)]
    const kept = parts[0].length
    if (kept > MAX_RECORD_BYTES) {
      const remedy =
        'If the records are an array inside it, use --records. Or look for a bracket that is never closed.'
      throw this.error(`a record of more than 64 MB, which is the limit. ${remedy}`)
    }
    for (let size = kept; !this.ended && size <= Math.min(kept * 2, MAX_RECORD_BYTES);) {
      const next = await this.blocks.next()
      if (next.done) this.ended = true
      else {
        parts.push(Buffer.from(next.value.bytes))
        size += next.value.bytes.length
      }
    }
    this.bytes = Buffer.concat(parts)
    this.at = 0
  }

  /** The next byte that is not a space. Joined files leave byte-order marks, and RFC 7464 has byte 30. */
  peek(): number {
    const { bytes } = this
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at]
      if (byte > 32 && byte !== 0xef) return byte
      if (this.at + 2 >= bytes.length && !this.ended) return PENDING
      if (byte === LF || (byte === CR && bytes[this.at + 1] !== LF)) this.line++
      else if (byte === 0xef && bytes[this.at + 1] === 0xbb && bytes[this.at + 2] === 0xbf) this.at += 2
      else if (byte !== 32 && byte !== 9 && byte !== CR && byte !== 30 && byte !== 26) return byte
    }
    return this.ended ? END : PENDING
  }

  async next(): Promise<number> {
    while (this.peek() === PENDING) await this.fill()
    return this.peek()
  }

  /** Passes the byte that `peek` gave. */
  skip(): void {
    this.at++
  }

  // One function over locals: it sees every byte of the file.
  /** Passes the value that `peek` found the start of. False when it needs `fill` first. */
  scan(): boolean {
    const { bytes } = this
    const length = bytes.length
    let i = this.at
    let depth = 0
    let lines = 0
    let colons = 0
    let needsCare = false
    let isBroken = false
    do {
      const byte = bytes[i++]
      if (byte === QUOTE) {
        while (i < length && bytes[i] !== QUOTE && bytes[i] >= 32) i += bytes[i] === BACKSLASH ? 2 : 1
        isBroken = i < length && bytes[i] !== QUOTE
        i++
      } else if (byte === COLON) colons++
      else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) isBroken = ++depth > MAX_DEPTH
      else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) depth--
      else if (byte <= 32) lines += byte === LF || (byte === CR && bytes[i] !== LF) ? 1 : 0
      else if (byte !== COMMA) {
        const first = i - 1
        let hasExponent = false
        for (; i < length; i++) {
          const lower = bytes[i] | 32
          if (
            bytes[i] <= QUOTE ||
            lower === COMMA ||
            lower === COLON ||
            lower === OPEN_OBJECT ||
            lower === CLOSE_OBJECT
          )
            break
          if (lower === 101) hasExponent = true
        }
        if (byte <= 57 && !needsCare && (hasExponent || i - first > SAFE_NUMBER_BYTES)) {
          needsCare = typeof exactNumber(bytes.toString('latin1', first, i)) !== 'number'
        }
      }
    } while (depth > 0 && i < length && !isBroken)
    if (i >= length && !this.ended && !isBroken) return false
    this.start = this.at
    this.startLine = this.line
    this.at = Math.min(i, length)
    this.line += lines
    this.colons = colons
    this.needsCare = needsCare
    // The parser throws, and says where the fault is.
    if (isBroken || depth !== 0) this.parseExactly(bytes.toString('utf8', this.start, this.at))
    return true
  }

  /** The value just scanned. */
  parse(): unknown {
    const text = this.bytes.toString('utf8', this.start, this.at)
    if (this.needsCare) return this.parseExactly(text)
    let value: unknown
    try {
      value = JSON.parse(text)
    } catch {
      return this.parseExactly(text)
    }
    this.decimals = undefined
    // JSON.parse drops all but the last value of a repeated key without a word.
    return this.repeatedKeyWarning || countKeys(value) === this.colons ? value : this.parseExactly(text)
  }

  async value(): Promise<unknown> {
    if ((await this.next()) === END) throw this.expected('a value')
    while (!this.scan()) await this.fill()
    return this.parse()
  }

  error(text: string): InputError {
    return errorAt(this.fileName, this.line, text)
  }

  expected(wanted: string): InputError {
    return this.error(unexpected(wanted, this.bytes.toString('utf8', this.at, this.at + 96)))
  }

  private parseExactly(text: string): unknown {
    const parser = new ExactParser(text)
    try {
      const value = parser.parse()
      this.decimals = parser.decimals
      if (parser.repeatedKey !== undefined) {
        const warning = `an object has the key ${quoted(parser.repeatedKey)} twice. The last value is kept, here and wherever a key repeats.`
        this.repeatedKeyWarning ??= atLine(this.fileName, this.startLine, warning)
      }
      return value
    } catch (error) {
      if (!(error instanceof JsonFault)) throw error
      const lines = text.slice(0, error.offset).match(/\r\n|\r|\n/g)?.length ?? 0
      const origin = lines > 0 ? ` The record starts on line ${formatCount(this.startLine)}.` : ''
      throw errorAt(this.fileName, this.startLine + lines, error.message + origin)
    }
  }
}
