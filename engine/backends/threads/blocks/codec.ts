// Records as bytes, for shuffles, spills and caches. Plain data has a short form of its own here, because
// a call of V8's serialiser costs more than ten small records do this way. Anything else is left to V8.
import { deserialize, serialize } from 'node:v8'

const [NULL, UNDEFINED, FALSE, TRUE, INT, DOUBLE, LATIN1, UTF16, ARRAY, OBJECT, OTHER] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
]
/** Objects used as maps have ever new keys, and listing those would only grow. */
const MAX_SHAPES = 256
const MAX_DEPTH = 64
/** Up to here, a loop beats a call into the runtime. */
const SHORT_TEXT = 24
const WIDE_CHARACTER = /[^\0-\xff]/

class TooDeep extends Error {}

export class Encoder {
  bytes: Buffer
  length = 0
  readonly shapes: string[][] = []
  private view: DataView
  private readonly shapeIds = new Map<string, number>()
  /** The shape met last at each depth. */
  private readonly recent: number[] = []

  /** `bytes` must be the whole of its ArrayBuffer. */
  constructor(bytes: Buffer = Buffer.allocUnsafeSlow(4096)) {
    this.bytes = bytes
    this.view = new DataView(bytes.buffer)
  }

  private reserve(bytes: number): void {
    if (this.length + bytes <= this.bytes.length) return
    const larger = Buffer.allocUnsafeSlow(Math.max(2 * this.bytes.length, this.length + bytes))
    this.bytes.copy(larger, 0, 0, this.length)
    this.bytes = larger
    this.view = new DataView(larger.buffer)
  }

  /** A tag, and a count in groups of seven bits. */
  private head(tag: number, count: number): void {
    this.bytes[this.length++] = tag
    for (; count > 127; count >>>= 7) this.bytes[this.length++] = count | 128
    this.bytes[this.length++] = count
  }

  value(value: unknown): void {
    const start = this.length
    try {
      this.write(value, 0)
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error
      // It may hold itself, and a walk of every branch of that would never end. V8's serialiser knows cycles.
      this.length = start
      this.other(value)
    }
  }

  private write(value: unknown, depth: number): void {
    this.reserve(9)
    if (typeof value === 'number') {
      if (Object.is(value | 0, value)) return this.head(INT, ((value << 1) ^ (value >> 31)) >>> 0)
      this.bytes[this.length] = DOUBLE
      this.view.setFloat64(this.length + 1, value, true)
      this.length += 9
    } else if (typeof value === 'string') this.text(value)
    else if (value === null) this.bytes[this.length++] = NULL
    else if (value === undefined) this.bytes[this.length++] = UNDEFINED
    else if (typeof value === 'boolean') this.bytes[this.length++] = value ? TRUE : FALSE
    else if (depth === MAX_DEPTH) throw new TooDeep()
    else if (Array.isArray(value)) {
      this.head(ARRAY, value.length)
      for (let i = 0; i < value.length; i++) this.write(value[i], depth + 1)
    } else this.object(value, depth)
  }

  private text(text: string): void {
    const start = this.length
    this.reserve(6 + 2 * text.length)
    this.head(LATIN1, text.length)
    if (text.length <= SHORT_TEXT) {
      const { bytes, length } = this
      let seen = 0
      for (let i = 0; i < text.length; i++) seen |= bytes[length + i] = text.charCodeAt(i)
      if (seen < 256) return void (this.length += text.length)
    } else if (!WIDE_CHARACTER.test(text))
      return void (this.length += this.bytes.write(text, this.length, 'latin1'))
    this.bytes[start] = UTF16
    this.length += this.bytes.write(text, this.length, 'utf16le')
  }

  private object(value: object, depth: number): void {
    const shape =
      Object.getPrototypeOf(value) === Object.prototype ? this.shapeOf(Object.keys(value), depth) : undefined
    if (shape === undefined) return this.other(value)
    this.head(OBJECT, shape)
    for (const key of this.shapes[shape]) this.write((value as Record<string, unknown>)[key], depth + 1)
  }

  private shapeOf(keys: string[], depth: number): number | undefined {
    const last = this.shapes[this.recent[depth] ?? 0] as string[] | undefined
    if (last?.length === keys.length && last.every((key, i) => key === keys[i]))
      return this.recent[depth] ?? 0
    const name = JSON.stringify(keys)
    let id = this.shapeIds.get(name)
    if (id === undefined) {
      if (this.shapes.length === MAX_SHAPES || keys.includes('__proto__')) return undefined
      this.shapeIds.set(name, (id = this.shapes.push(keys) - 1))
    }
    return (this.recent[depth] = id)
  }

  private other(value: unknown): void {
    let bytes: Buffer
    try {
      bytes = serialize(value)
    } catch {
      throw new TypeError(
        'A record that is shuffled or cached must be plain data, but this one holds a function or an open resource. On Spark it would not be serialisable either.',
      )
    }
    this.reserve(6 + bytes.length)
    this.head(OTHER, bytes.length)
    this.length += bytes.copy(this.bytes, this.length)
  }
}

type Builder = (decoder: Decoder) => unknown

const builders = new Map<string, Builder>()

/** An object literal for these keys, which V8 builds several times faster than it adds them one by one. */
function builderOf(keys: string[]): Builder {
  const fields = keys.map((key) => `${JSON.stringify(key)}: decoder.value()`).join()
  if (builders.size > 4 * MAX_SHAPES) builders.clear()
  if (!builders.has(fields)) builders.set(fields, new Function('decoder', `return {${fields}}`) as Builder)
  return builders.get(fields) as Builder
}

export class Decoder {
  private readonly builders: Builder[] = []
  private at = 0
  private readonly bytes: Buffer
  private readonly view: DataView
  private readonly shapes: string[][]

  constructor(bytes: Buffer, shapes: string[][]) {
    this.bytes = bytes
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    this.shapes = shapes
  }

  private count(): number {
    let count = 0
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++]
      count |= (byte & 127) << shift
      if (byte < 128) return count
    }
  }

  /** Moves past `length` bytes, and gives where they start. */
  private skip(length: number): number {
    return (this.at += length) - length
  }

  private latin1(at: number, length: number): string {
    const { bytes: b } = this
    if (length > 8 || at + 8 > b.length) return b.toString('latin1', at, at + length)
    // Short keys are the common case, and this stays inside compiled code.
    return String.fromCharCode(
      b[at],
      b[at + 1],
      b[at + 2],
      b[at + 3],
      b[at + 4],
      b[at + 5],
      b[at + 6],
      b[at + 7],
    ).slice(0, length)
  }

  value(): unknown {
    const tag = this.bytes[this.at++]
    if (tag === DOUBLE) return this.view.getFloat64(this.skip(8), true)
    if (tag < INT) return tag === NULL ? null : tag === UNDEFINED ? undefined : tag === TRUE
    const count = this.count()
    if (tag === INT) return (count >>> 1) ^ -(count & 1)
    if (tag === LATIN1) return this.latin1(this.skip(count), count)
    if (tag === UTF16) return this.bytes.toString('utf16le', this.skip(2 * count), this.at)
    if (tag === ARRAY) {
      if (count === 2) return [this.value(), this.value()]
      const items: unknown[] = []
      for (let i = 0; i < count; i++) items.push(this.value())
      return items
    }
    if (tag === OBJECT) return (this.builders[count] ??= builderOf(this.shapes[count]))(this)
    // A copy, or a Buffer inside the value would keep the whole block alive.
    return deserialize(new Uint8Array(this.bytes.subarray(this.skip(count), this.at)))
  }
}
