// Keys are values: two arrays or objects with the same content are the same key.
import { kindOf } from '../../model/errors.ts'
import { finalise, mixIn } from './murmur.ts'

const double = new DataView(new ArrayBuffer(8))

const MAX_DEPTH = 500

function deeper(depth: number): number {
  if (depth < MAX_DEPTH) return depth + 1
  throw new TypeError(`A key holds itself, or nests over ${MAX_DEPTH} levels deep. Use plain data as a key.`)
}

function stringHash(text: string): number {
  let hash = 0
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0
  return hash
}

function longHash(value: bigint): number {
  return BigInt.asIntN(32, value) === value
    ? Number(value)
    : Number(BigInt.asIntN(32, value ^ (value >> 32n)))
}

/** The JVM's hash code of the value that a Scala job would hold: an Int where one fits, a tuple for an array. */
export function jvmHash(key: unknown, depth = 0): number {
  if (typeof key === 'string') return stringHash(key)
  if (typeof key === 'number') {
    if ((key | 0) === key) return key | 0
    if (Number.isSafeInteger(key)) return key ^ Math.floor(key / 2 ** 32)
    if (key !== key) return 0x7ff80000
    double.setFloat64(0, key)
    return double.getInt32(0) ^ double.getInt32(4)
  }
  if (key === null || key === undefined) return 0
  if (typeof key === 'boolean') return key ? 1231 : 1237
  if (typeof key === 'bigint') return longHash(key)
  if (!Array.isArray(key)) return stringHash(keyText(key))
  let hash = mixIn(0xcafebabe, stringHash(`Tuple${key.length}`))
  for (const item of key) hash = mixIn(hash, tupleItemHash(item, deeper(depth)))
  return finalise(hash, key.length)
}

/** Scala's `##`, which hashes a Double as the Long or Float that equals it, if there is one. */
function tupleItemHash(item: unknown, depth: number): number {
  if (typeof item !== 'number' || Number.isSafeInteger(item)) return jvmHash(item, depth)
  // The JVM's cast to Long saturates, and the largest Long rounds back to 2 ** 63.
  if (item === 2 ** 63) return longHash(2n ** 63n - 1n)
  if (Number.isInteger(item) && Math.abs(item) <= 2 ** 63) return longHash(BigInt(item))
  if (Math.fround(item) !== item) return jvmHash(item)
  double.setFloat32(0, item)
  return double.getInt32(0)
}

/** Text that two keys share exactly when they are equal. */
export function keyText(key: unknown, depth = 0): string {
  if (typeof key === 'string') return `${key.length}"${key}`
  if (key === null || key === undefined) return 'null'
  if (typeof key === 'function' || typeof key === 'symbol')
    throw new TypeError(`A key cannot be ${kindOf(key)}.`)
  if (typeof key !== 'object') return String(key)
  const textOf = (item: unknown): string => keyText(item, deeper(depth))
  if (Array.isArray(key)) return `[${key.map(textOf).join()}]`
  if (key instanceof Date) return `date(${key.getTime()})`
  if (ArrayBuffer.isView(key))
    return `bytes(${Buffer.from(key.buffer, key.byteOffset, key.byteLength).toString('hex')})`
  if (key instanceof Map || key instanceof Set) return `set(${[...key].map(textOf).sort().join()})`
  return `{${Object.entries(key).map(textOf).sort().join()}}`
}

/** A Map whose keys compare by value. */
export class KeyMap<V> {
  private readonly simple = new Map<unknown, V>()
  private readonly composite = new Map<string, V>()

  get(key: unknown): V | undefined {
    return typeof key === 'object' && key !== null
      ? this.composite.get(keyText(key))
      : this.simple.get(simplified(key))
  }

  set(key: unknown, value: V): void {
    if (typeof key === 'object' && key !== null) this.composite.set(keyText(key), value)
    else this.simple.set(simplified(key), value)
  }
}

function simplified(key: unknown): unknown {
  if (typeof key === 'bigint' && Number.isSafeInteger(Number(key))) return Number(key)
  return key ?? null
}

function isNumeric(key: unknown): key is number {
  return typeof key === 'number' || typeof key === 'bigint'
}

/** Scala's orderings: null first, strings by UTF-16 unit, NaN after all numbers, arrays item by item. */
export function compareKeys(a: unknown, b: unknown): number {
  if (isNumeric(a) && isNumeric(b)) return a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b)
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : a === b ? 0 : 1
  const [aMissing, bMissing] = [a === null || a === undefined, b === null || b === undefined]
  if (aMissing || bMissing) return Number(bMissing) - Number(aMissing)
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = compareKeys(a[i], b[i])
      if (order !== 0) return order
    }
    return a.length - b.length
  }
  if ((typeof a === 'boolean' && typeof b === 'boolean') || (a instanceof Date && b instanceof Date)) {
    return Number(a) - Number(b)
  }
  throw new TypeError(
    `sortBy cannot order ${kindOf(a)} against ${kindOf(b)}. Its keys must be all numbers, strings, booleans or dates, or arrays of those.`,
  )
}
