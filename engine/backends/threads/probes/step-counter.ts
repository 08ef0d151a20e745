import type { Cursor } from '../rdd/cursor.ts'
import type { Counts } from '../protocol.ts'

const MAX_DEPTH = 8
const CHARACTERS_PER_VALUE = 32

function valuesIn(value: unknown, depth: number): number {
  if (typeof value === 'string') return Math.max(1, Math.floor(value.length / CHARACTERS_PER_VALUE))
  if (typeof value !== 'object' || value === null || depth === MAX_DEPTH) return 1
  if (ArrayBuffer.isView(value)) return Math.ceil(value.byteLength / 8)
  let count = 0
  const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set
  for (const item of isCollection ? value : Object.values(value)) count += valuesIn(item, depth + 1)
  return count
}

/** So that a text joined from a group's values weighs as much as they did. */
function charactersIn(value: unknown, depth: number): number {
  if (typeof value !== 'object' || value === null || depth === MAX_DEPTH)
    return typeof value === 'object' ? 1 : String(value).length
  if (ArrayBuffer.isView(value)) return value.byteLength
  let count = 0
  const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set
  for (const item of isCollection ? value : Object.values(value)) count += charactersIn(item, depth + 1)
  return count
}

/** Counts the records on each edge of the plan, and the calls of each step's functions, over one worker's pass. */
export class StepCounter {
  private readonly edges = new Map<string, Counts['edges'][number]>()
  private readonly calls = new Map<number, { count: number }>()

  private edge(from: number, to: number): Counts['edges'][number] {
    const edge = this.edges.get(`${from} ${to}`) ?? { from, to, records: 0 }
    this.edges.set(`${from} ${to}`, edge)
    return edge
  }

  onEdge(from: number, to: number, cursor: Cursor, countValues: boolean): Cursor {
    const edge = this.edge(from, to)
    const pull = (): unknown => {
      const record = cursor.pull()
      if (typeof record === 'symbol') return record
      edge.records++
      if (!countValues) return record
      edge.values = (edge.values ?? 0) + valuesIn(record, 0)
      edge.characters = (edge.characters ?? 0) + charactersIn(record, 0)
      return record
    }
    return { pull }
  }

  /** No operator gives its function more than two arguments. */
  onCalls<F>(step: number, f: F): F {
    const calls = this.calls.get(step) ?? { count: 0 }
    this.calls.set(step, calls)
    return function (a: unknown, b: unknown) {
      calls.count++
      const call = f as (a: unknown, b?: unknown) => unknown
      return arguments.length === 1 ? call(a) : call(a, b)
    } as F
  }

  finish(): Pick<Counts, 'calls' | 'edges'> {
    return {
      edges: [...this.edges.values()],
      calls: new Map([...this.calls].map(([step, { count }]) => [step, count])),
    }
  }
}
