// An entry is a tag; then for INTEGER and above a count, in groups of seven bits; then for text that many bytes.
export const NULL = 0
export const UNDEFINED = 1
export const TRUE = 2
export const FALSE = 3
export const DOUBLE = 4
/** The next entry is the text of a packed value. */
export const PACKED = 5
export const INTEGER = 6
export const LATIN1 = 7
export const UTF8 = 8
export const UTF16 = 9
/** As decimal digits. */
export const BIGINT = 10

/** A tag and a count. */
const MAX_FRAMING_BYTES = 16
const KEPT_BYTES = 512 * 1024

export type Primitive = string | number | bigint | boolean | null | undefined

/** The distinct values of a column in one chunk, as bytes. `readEntries` reads them. */
export class EntryList {
  bytes: Buffer = Buffer.allocUnsafeSlow(64)
  length = 0

  clear(): void {
    this.length = 0
    // Otherwise each column would keep room for the largest value that it ever held.
    if (this.bytes.length > KEPT_BYTES) this.bytes = Buffer.allocUnsafeSlow(64)
  }

  /** Gives a hash of the text, which costs next to nothing while its bytes are being copied. */
  utf8(source: Uint8Array, start: number, end: number): number {
    this.reserve(end - start)
    const tagAt = this.length++
    this.varint(end - start)
    const bytes = this.bytes
    let at = this.length
    let bits = 0
    let hash = 0
    for (let i = start; i < end; i++) {
      const byte = source[i]
      bits |= bytes[at++] = byte
      hash = (Math.imul(hash, 31) + byte) | 0
    }
    bytes[tagAt] = bits < 0x80 ? LATIN1 : UTF8
    this.length = at
    return hash
  }

  hashFrom(start: number): number {
    const { bytes, length } = this
    let hash = 0
    for (let i = start; i < length; i++) hash = (Math.imul(hash, 31) + bytes[i]) | 0
    return hash
  }

  primitive(value: Primitive): void {
    if (typeof value === 'string') return this.string(value)
    if (typeof value === 'number') return this.number(value)
    if (typeof value === 'bigint') return this.bigint(value)
    this.reserve(0)
    this.bytes[this.length++] = value === null ? NULL : value === undefined ? UNDEFINED : value ? TRUE : FALSE
  }

  /** It is read back in an array of its own, which tells it from a string. */
  packed(text: string): void {
    this.reserve(0)
    this.bytes[this.length++] = PACKED
    this.string(text)
  }

  private number(value: number): void {
    this.reserve(8)
    if (Object.is(value | 0, value)) {
      this.bytes[this.length++] = INTEGER
      this.varint(((value << 1) ^ (value >> 31)) >>> 0)
    } else {
      this.bytes[this.length++] = DOUBLE
      this.length = this.bytes.writeDoubleLE(value, this.length)
    }
  }

  private string(text: string): void {
    this.reserve(text.length * 2)
    const tagAt = this.length++
    this.varint(text.length)
    const bytes = this.bytes
    let at = this.length
    let bits = 0
    for (let i = 0; i < text.length && bits <= 0xff; i++) bits |= bytes[at++] = text.charCodeAt(i)
    if (bits <= 0xff) {
      bytes[tagAt] = LATIN1
      this.length = at
      return
    }
    // Not UTF-8, which cannot hold a lone surrogate.
    bytes[tagAt] = UTF16
    this.length = tagAt + 1
    this.varint(text.length * 2)
    this.length += bytes.write(text, this.length, 'utf16le')
  }

  private bigint(value: bigint): void {
    const tagAt = this.length
    this.string(String(value))
    this.bytes[tagAt] = BIGINT
  }

  private varint(value: number): void {
    for (; value > 0x7f; value >>>= 7) this.bytes[this.length++] = (value & 0x7f) | 0x80
    this.bytes[this.length++] = value
  }

  private reserve(size: number): void {
    const needed = this.length + size + MAX_FRAMING_BYTES
    if (needed <= this.bytes.length) return
    const larger = Buffer.allocUnsafeSlow(Math.max(needed, this.bytes.length * 2))
    this.bytes.copy(larger, 0, 0, this.length)
    this.bytes = larger
  }
}
