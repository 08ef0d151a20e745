import type { Cursor } from '../../rdd/cursor.ts'
import type { Counts } from '../protocol.ts'

/** Counts the records on each edge of the plan, and the calls of each step's functions, over one worker's pass. */
export class StepCounter {
  private readonly edges = new Map<string, Counts['edges'][number]>()
  private readonly calls = new Map<number, { count: number }>()

  private edge(from: number, to: number): { records: number } {
    const edge = this.edges.get(`${from} ${to}`) ?? { from, to, records: 0 }
    this.edges.set(`${from} ${to}`, edge)
    return edge
  }

  onEdge(from: number, to: number, cursor: Cursor): Cursor {
    const edge = this.edge(from, to)
    const pull = (): unknown => {
      const record = cursor.pull()
      if (typeof record !== 'symbol') edge.records++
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
