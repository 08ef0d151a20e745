// Tags of V8's serialisation format, version 15, which Node documents as safe to keep on disk.
const HEADER = [0xff, 15]
const ARRAY_START = 0x41
const ARRAY_END = 0x24
const LATIN1 = 0x22
const UTF8 = 0x53
const UTF16 = 0x63
const DOUBLE = 0x4e
const INTEGER = 0x49
const BIGINT = 0x5a
const NULL = 0x30
const UNDEFINED = 0x5f
const TRUE = 0x54
const FALSE = 0x46

/** A tag, a length, and the array around a packed value. */
const MOST_FRAMING_BYTES = 16
const KEPT_BYTES = 512 * 1024

export type Primitive = string | number | bigint | boolean | null | undefined

/**
 * Values written as `v8.deserialize` reads them. One native call then makes all of a chunk's strings, each
 * with its own characters; substrings of one long string would keep the whole chunk alive.
 */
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

  /** In an array of its own, which tells it from a string. */
  packed(text: string): void {
    this.startArray(1)
    this.string(text)
    this.endArray(1)
  }

  /** Replaces the content with a whole message: one array of the `count` entries in `lists`. */
  join(lists: EntryList[], count: number): void {
    this.bytes.set(HEADER)
    this.length = HEADER.length
    this.startArray(count)
    for (const list of lists) {
      this.reserve(list.length)
      this.length += list.bytes.copy(this.bytes, this.length, 0, list.length)
    }
    this.endArray(count)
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
    const hex = (value < 0n ? -value : value).toString(16)
    const size = value === 0n ? 0 : Math.ceil(hex.length / 16) * 8
    this.reserve(size)
    this.bytes[this.length++] = BIGINT
    this.varint(size * 2 + (value < 0n ? 1 : 0))
    const digits = Buffer.from(hex.padStart(size * 2, '0'), 'hex').reverse()
    this.length += digits.copy(this.bytes, this.length)
  }

  private startArray(count: number): void {
    this.reserve(0)
    this.bytes[this.length++] = ARRAY_START
    this.varint(count)
  }

  private endArray(count: number): void {
    this.reserve(0)
    this.bytes[this.length++] = ARRAY_END
    this.varint(0)
    this.varint(count)
  }

  private varint(value: number): void {
    for (; value > 0x7f; value >>>= 7) this.bytes[this.length++] = (value & 0x7f) | 0x80
    this.bytes[this.length++] = value
  }

  private reserve(size: number): void {
    const needed = this.length + size + MOST_FRAMING_BYTES
    if (needed <= this.bytes.length) return
    const larger = Buffer.allocUnsafeSlow(Math.max(needed, this.bytes.length * 2))
    this.bytes.copy(larger, 0, 0, this.length)
    this.bytes = larger
  }
}
