import { types } from 'node:util'

/** Deeper than this, the quick check gives up, which also ends it on a cycle. */
const QUICK_DEPTH = 16

/** Whether `JSON.stringify` writes the value as it is. It is several times faster without a replacer. */
function isPlainJson(value: unknown, depth: number): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true
  if (typeof value === 'number') return Number.isFinite(value)
  if (typeof value !== 'object' || depth === QUICK_DEPTH) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  if (prototype === Array.prototype) {
    for (const item of value as unknown[]) if (!isPlainJson(item, depth + 1)) return false
    return true
  }
  if (prototype !== Object.prototype) return false
  for (const key in value) if (!isPlainJson((value as Record<string, unknown>)[key], depth + 1)) return false
  return true
}

/** What stands for an object that JSON has no form for; otherwise the object itself. */
function standInFor(value: object): unknown {
  if (types.isDate(value)) return Number.isNaN(value.getTime()) ? 'Invalid Date' : value.toISOString()
  if (types.isMap(value) || types.isSet(value)) return [...value]
  if (Buffer.isBuffer(value)) return value.toString('base64')
  if (types.isTypedArray(value)) return [...value]
  if (types.isAnyArrayBuffer(value)) return Buffer.from(value).toString('base64')
  if (types.isDataView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength)
  if (types.isRegExp(value)) return String(value)
  if (types.isBoxedPrimitive(value)) return value.valueOf()
  if (value instanceof Error) return { ...value, name: value.name, message: value.message }
  if (types.isPromise(value)) return '[Promise]'
  if ('toJSON' in value && typeof value.toJSON === 'function') return value.toJSON()
  return value
}

function write(value: unknown, parents: object[], path: string, sortsSets: boolean): string {
  if (value === undefined || value === null) return 'null'
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : `"${value}"`
  if (typeof value === 'bigint' || typeof value === 'symbol') return JSON.stringify(value.toString())
  if (typeof value === 'function') return JSON.stringify(`[Function ${value.name || 'anonymous'}]`)
  if (typeof value !== 'object') return JSON.stringify(value)
  if (parents.includes(value)) {
    throw new TypeError(`A record cannot be written as JSON: ${path} refers back to an object that holds it.`)
  }
  parents.push(value)
  const standIn = standInFor(value)
  let text: string
  if (sortsSets && (types.isMap(value) || types.isSet(value)))
    text = `[${[...value]
      .map((item) => write(item, parents, path, sortsSets))
      .sort()
      .join(',')}]`
  else if (standIn !== value) text = write(standIn, parents, path, sortsSets)
  else if (Array.isArray(value)) {
    text = `[${Array.from(value, (item, i) => write(item, parents, `${path}[${i}]`, sortsSets)).join(',')}]`
  } else {
    const members = Object.entries(value).map(
      ([key, item]) => `${JSON.stringify(key)}:${write(item, parents, `${path}.${key}`, sortsSets)}`,
    )
    text = `{${members.join(',')}}`
  }
  parents.pop()
  return text
}

/**
 * Any record or output as one line of JSON. docs/reference/datasets.md lists the form of each kind of value.
 * With `sortsSets`, Sets and Maps that differ only in their order give the same text.
 */
export function toJsonText(value: unknown, sortsSets = false): string {
  return isPlainJson(value, 0) ? JSON.stringify(value) : write(value, [], 'record', sortsSets)
}

/**
 * An object puts keys that are numbers, such as years, before its others. For a table with such columns, this
 * gives the function that lists a record's members in the table's order.
 */
export function columnOrder(
  columns: { name: string }[],
): ((record: object) => [string, unknown][]) | undefined {
  if (!columns.some(({ name }) => /^\d+$/.test(name))) return undefined
  const places = new Map(columns.map(({ name }, at) => [name, at]))
  return (record) =>
    Object.entries(record).sort(([a], [b]) => (places.get(a) ?? places.size) - (places.get(b) ?? places.size))
}

export function jsonWriterFor(columns: { name: string }[]): (record: unknown) => string {
  const inOrder = columnOrder(columns)
  if (!inOrder) return (record) => toJsonText(record)
  return (record) =>
    record !== null && typeof record === 'object' && Object.getPrototypeOf(record) === Object.prototype
      ? `{${inOrder(record)
          .map(([key, value]) => `${JSON.stringify(key)}:${toJsonText(value)}`)
          .join()}}`
      : toJsonText(record)
}
