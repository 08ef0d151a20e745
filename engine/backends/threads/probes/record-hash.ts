// A 64-bit hash of a record's value, in two 32-bit lanes. It walks the value instead of printing it, which
// is several times quicker. The lanes live in module variables so that no call allocates.

const { imul } = Math
const MAX_DEPTH = 1000
const double = new Float64Array(1)
const halves = new Int32Array(double.buffer)
const lanes = new Int32Array(2)

function mix(word: number): void {
  const a = imul(lanes[0] ^ word, 0x9e3779b1)
  const b = imul(lanes[1] + word, 0x85ebca77)
  lanes[0] = a ^ (a >>> 15)
  lanes[1] = b ^ (b >>> 13)
}

function mixText(text: string): void {
  let a = lanes[0]
  let b = lanes[1]
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i)
    a = imul(a ^ unit, 0x01000193)
    b = (imul((b << 7) | (b >>> 25), 0xc2b2ae3d) + unit) | 0
  }
  lanes[0] = a
  lanes[1] = b
  mix(text.length)
}

/** MurmurHash3's finaliser, so that sums of hashes do not cancel. */
function avalanche(lane: number): number {
  lane = imul(lane ^ (lane >>> 16), 0x85ebca6b)
  lane = imul(lane ^ (lane >>> 13), 0xc2b2ae35)
  return lane ^ (lane >>> 16)
}

// Records of one shape follow each other, so each key is hashed once and found again by its position.
const recentKeys = new Array<string>(64).fill('\0none')
const recentKeyLanes = new Int32Array(128)

function learnKey(key: string, slot: number): void {
  lanes[0] = 0x6a09e667
  lanes[1] = 0x3c6ef372
  mixText(key)
  recentKeys[slot] = key
  recentKeyLanes[2 * slot] = lanes[0]
  recentKeyLanes[2 * slot + 1] = lanes[1]
}

/**
 * Fields are hashed apart and summed, so their order does not matter. Numbers and strings are spelt out here,
 * in local variables, because they are nearly all of the inspection pass's hashing.
 */
function mixFields(record: Record<string, unknown>, depth: number): void {
  const startA = lanes[0]
  const startB = lanes[1]
  let sumA = 0
  let sumB = 0
  let slot = depth << 4
  for (const key in record) {
    slot = (slot + 1) & 63
    if (recentKeys[slot] !== key) learnKey(key, slot)
    let a = recentKeyLanes[2 * slot]
    let b = recentKeyLanes[2 * slot + 1]
    let value = record[key]
    if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) value = Number(value)
    if (typeof value === 'number' && value === value) {
      double[0] = value + 0
      a = imul(a ^ halves[1], 0x9e3779b1)
      a = (a ^ (a >>> 15)) + halves[0]
      b = imul(b + halves[0], 0x85ebca77)
      b = b ^ (b >>> 13) ^ halves[1]
    } else if (typeof value === 'string') {
      for (let i = 0; i < value.length; i++) {
        const unit = value.charCodeAt(i)
        a = imul(a ^ unit, 0x01000193)
        b = (imul((b << 7) | (b >>> 25), 0xc2b2ae3d) + unit) | 0
      }
      a = ~a + value.length
    } else {
      lanes[0] = a
      lanes[1] = b
      mixValue(value, depth + 1)
      a = lanes[0]
      b = lanes[1]
    }
    sumA = (sumA + avalanche(a | 0)) | 0
    sumB = (sumB + avalanche(b)) | 0
  }
  lanes[0] = startA ^ sumA
  lanes[1] = startB ^ sumB
  mix(7)
}

function mixUnordered(entries: Iterable<unknown>, depth: number): void {
  const [a, b] = lanes
  let [sumA, sumB] = [0, 0]
  for (const entry of entries) {
    lanes[0] = 0x510e527f
    lanes[1] = 0x1f83d9ab
    mixValue(entry, depth + 1)
    sumA = (sumA + avalanche(lanes[0])) | 0
    sumB = (sumB + avalanche(lanes[1])) | 0
  }
  lanes[0] = a ^ sumA
  lanes[1] = b ^ sumB
  mix(8)
}

function mixObject(value: object, depth: number): void {
  if (depth > MAX_DEPTH) {
    throw new TypeError('An output record holds itself, or nests over 1,000 levels deep. Return plain data.')
  }
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) mixValue(value[i], depth + 1)
    mix(9)
    return mix(value.length)
  }
  const prototype: unknown = Object.getPrototypeOf(value)
  if (prototype === Object.prototype || prototype === null) return mixFields(value as never, depth)
  if (value instanceof Map || value instanceof Set) return mixUnordered(value, depth)
  if (value instanceof ArrayBuffer) value = new Uint8Array(value)
  if (ArrayBuffer.isView(value)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    for (let i = 0; i < bytes.length; i++) mix(bytes[i])
    return mix(10)
  }
  // Dates, URLs and decimals keep their value out of sight, and say it here.
  const { toJSON } = value as { toJSON?: () => unknown }
  if (typeof toJSON === 'function') mixValue(toJSON.call(value), depth + 1)
  else if (value instanceof Error || value instanceof RegExp) mixText(String(value))
  else if (Symbol.iterator in value) mixValue([...(value as Iterable<unknown>)], depth + 1)
  else return mixInstance(value, depth)
  mix(11)
}

let opaque: string | undefined

/** A kind of value whose content could not be read, if any was hashed since the last call. */
export function takeOpaque(): string | undefined {
  const found = opaque
  opaque = undefined
  return found
}

const classes = new WeakMap<object, { getters: string[]; hasPrivateFields: boolean }>()

function classOf(value: object): { getters: string[]; hasPrivateFields: boolean } {
  const first = Object.getPrototypeOf(value) as object
  let known = classes.get(first)
  if (known) return known
  classes.set(first, (known = { getters: [], hasPrivateFields: false }))
  for (
    let at: object | null = first;
    at && at !== Object.prototype;
    at = Object.getPrototypeOf(at) as object | null
  ) {
    known.hasPrivateFields ||= /this\.#\w/.test(String(at.constructor))
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(at)))
      if (get) known.getters.push(key)
  }
  return known
}

/** A class that keeps its state out of sight is read through its getters, which can show a difference but prove no equality. */
function mixInstance(value: object, depth: number): void {
  const { getters, hasPrivateFields } = classOf(value)
  mixFields(value as never, depth)
  if (!hasPrivateFields && Object.keys(value).length > 0) return
  opaque ??= `an object of the class ${value.constructor?.name}`
  for (const key of getters) {
    try {
      const shown = (value as Record<string, unknown>)[key]
      if (typeof shown !== 'object') mixValue(shown, depth + 1)
    } catch {
      // A probe must not fail the job.
    }
  }
}

function mixValue(value: unknown, depth: number): void {
  if (typeof value === 'number') {
    // Adding 0 turns -0 into 0; and NaN has many bit patterns.
    double[0] = value + 0
    if (value !== value) return mix(1)
    mix(halves[0])
    mix(halves[1])
  } else if (typeof value === 'string') mixText(value)
  else if (typeof value === 'object') {
    if (value === null) mix(2)
    else mixObject(value, depth)
  } else if (typeof value === 'boolean') mix(value ? 3 : 4)
  else if (value === undefined) mix(5)
  else if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) mixValue(Number(value), depth)
  else {
    if (typeof value === 'function') opaque ??= 'a function'
    mixText(String(value))
    mix(6)
  }
}

/** Gives the two lanes, in an array that the next call overwrites. */
export function hashRecord(record: unknown): Int32Array {
  lanes[0] = 0x243f6a88
  lanes[1] = 0x13198a2e
  mixValue(record, 0)
  const a = avalanche(lanes[0])
  lanes[1] = avalanche(lanes[1] + a)
  lanes[0] = a
  return lanes
}
