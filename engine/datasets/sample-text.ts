import { toJsonText } from './json-text.ts'

const LONGEST = 1000
const DEEPEST = 20

/** A copy with no more in it than could be shown, since a record may be larger than a string can be. */
function abridged(value: unknown, room: { values: number }, depth: number): unknown {
  if (typeof value === 'string') return value.slice(0, LONGEST + 1)
  if (typeof value !== 'object' || value === null) return value
  if (depth > DEEPEST) return '…'
  if (ArrayBuffer.isView(value)) return (value as Uint8Array).subarray?.(0, LONGEST) ?? value
  if (value instanceof ArrayBuffer) return value.slice(0, LONGEST)
  const isList = Array.isArray(value) || value instanceof Map || value instanceof Set
  if (!isList && Object.getPrototypeOf(value) !== Object.prototype) return value
  const kept: unknown[] = []
  for (const item of isList ? (value as Iterable<unknown>) : Object.entries(value)) {
    if (room.values-- <= 0) break
    kept.push(
      isList
        ? abridged(item, room, depth + 1)
        : [(item as unknown[])[0], abridged((item as unknown[])[1], room, depth + 1)],
    )
  }
  return isList ? kept : Object.fromEntries(kept as [string, unknown][])
}

/** A record as JSON, cut to a readable length. Nothing when it cannot be written. */
export function sampleText(record: unknown): string | undefined {
  try {
    const text = toJsonText(abridged(record, { values: LONGEST }, 0))
    return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text
  } catch {
    // A sample is never worth failing a task for.
    return undefined
  }
}
