// A value that can be changed (an array, an object, a Date) is stored as text, and built again for each
// record. A job that changes its records then cannot spoil the next pass.

import { deserialize, serialize } from 'node:v8'

const DATE_MARK = 'D'
const CLONE_MARK = 'V'

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

/** An array with no hole and no named property. */
export function isPlainArray(value: unknown): value is unknown[] {
  if (!Array.isArray(value) || Object.getPrototypeOf(value) !== Array.prototype) return false
  for (let i = 0; i < value.length; i++) if (!(i in value)) return false
  return Object.values(value).length === value.length
}

function survivesJson(value: unknown, seen: Set<unknown>): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0)
  if (typeof value !== 'object') return typeof value === 'string' || typeof value === 'boolean'
  if (value === null) return true
  if (seen.has(value)) return false
  seen.add(value)
  const parts = isPlainArray(value) ? value : isPlainObject(value) ? Object.values(value) : undefined
  return parts !== undefined && parts.every((part) => survivesJson(part, seen))
}

/** Packs a Date or plain JSON. Anything else, or anything that holds one of `seen` again, gives undefined. */
export function packSimple(value: unknown, seen: Set<unknown>): string | undefined {
  if (value instanceof Date && !seen.has(value)) {
    seen.add(value)
    return DATE_MARK + value.getTime()
  }
  return survivesJson(value, seen) ? JSON.stringify(value) : undefined
}

/** Throws where a structured clone does. */
export function pack(value: unknown): string {
  return packSimple(value, new Set()) ?? CLONE_MARK + serialize(value).toString('latin1')
}

/** A cell's value: a packed one is the only kind that is stored as an array. */
export function unpack(cell: unknown): unknown {
  if (typeof cell !== 'object' || cell === null) return cell
  const text = (cell as [string])[0]
  if (text[0] === DATE_MARK) return new Date(Number(text.slice(1)))
  if (text[0] !== CLONE_MARK) return JSON.parse(text)
  // Not from Buffer's pool: a typed array in the value is a view of these bytes.
  return deserialize(Buffer.alloc(text.length - 1, text.slice(1), 'latin1'))
}
