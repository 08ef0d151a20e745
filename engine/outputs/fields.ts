// Names the fields in which two sets of records differ, and takes such fields out of a record.

/** A longer array is a list, whose items are not told apart by position. */
const MAX_TUPLE_LENGTH = 8
const MAX_DEPTH = 6
const MAX_FIELDS = 500

/** The members of a value that count as fields, each with its path. */
function membersOf(value: unknown, path: string): [key: string, path: string][] {
  if (typeof value !== 'object' || value === null) return []
  if (!Array.isArray(value)) return Object.keys(value).map((key) => [key, path ? `${path}.${key}` : key])
  return value.map((_, index) => [String(index), `${path}[${value.length > MAX_TUPLE_LENGTH ? '' : index}]`])
}

function hashOf(text: string): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  return hash ^ (hash >>> 13)
}

/** For each field, a sum of hashes that the two sides cancel if they have the same values there, in any order. */
export class FieldBalance {
  private readonly sums = new Map<string, number>()

  add(jsonLine: string, records: number): void {
    this.walk(JSON.parse(jsonLine), '', records, 0)
  }

  private walk(value: unknown, path: string, records: number, depth: number): void {
    const members = depth < MAX_DEPTH ? membersOf(value, path) : []
    for (const [key, inner] of members)
      this.walk((value as Record<string, unknown>)[key], inner, records, depth + 1)
    if (members.length > 0 || !path || (this.sums.size === MAX_FIELDS && !this.sums.has(path))) return
    this.sums.set(path, ((this.sums.get(path) ?? 0) + Math.imul(hashOf(JSON.stringify(value)), records)) | 0)
  }

  get differing(): string[] {
    return [...this.sums].flatMap(([path, sum]) => (sum === 0 ? [] : path))
  }
}

export function differingFields(a: string[], b: string[]): string[] {
  const balance = new FieldBalance()
  for (const line of a) balance.add(line, 1)
  for (const line of b) balance.add(line, -1)
  return balance.differing
}

function blank(value: unknown, path: string, fields: readonly string[]): void {
  for (const [key, inner] of membersOf(value, path)) {
    const record = value as Record<string, unknown>
    if (fields.includes(inner)) record[key] = null
    else blank(record[key], inner, fields)
  }
}

/** The record with null in place of each of these fields. */
export function withoutFields(jsonLine: string, fields: readonly string[]): string {
  if (fields.length === 0) return jsonLine
  const record: unknown = JSON.parse(jsonLine)
  blank(record, '', fields)
  return JSON.stringify(record)
}
