// Each query's physical plan, with what its operators measured. Their arguments hold paths and the user's values, and are left out.
import type { SqlPlan } from '../../model/spark.ts'
import { count, type Fields, fields, list, text } from './events.ts'

type Node = SqlPlan['nodes'][number]

const CODEGEN = /^WholeStageCodegen/
const RUNS_PYTHON = /Python|InPandas|InArrow/
const DEEPEST = 500
const PYTHON_METRICS = {
  startMs: 'time to start Python workers',
  initializeMs: 'time to initialize Python workers',
  runMs: 'time to run Python workers',
  sentBytes: 'data sent to Python workers',
  returnedBytes: 'data returned from Python workers',
}

interface Metric {
  id: number
  name: string
  type?: string
}

function metricsOf(node: Fields): Metric[] {
  return list(node.metrics).map((one) => ({
    id: count(one.accumulatorId) ?? -1,
    name: text(one.name) ?? '',
    type: text(one.metricType),
  }))
}

/** The catalog's name for it, or else its folder's. */
function tableOf(name: string, node: Fields): string | undefined {
  if (!name.includes('Scan')) return undefined
  const location = /\[([^,\]]*)/.exec(text(fields(node.metadata).Location) ?? '')?.[1]
  const folder = location?.endsWith('...')
    ? undefined
    : location
        ?.replace(/[?#].*|\/+$/g, '')
        .split('/')
        .at(-1)
  return /^(?:\w*Scan (?:[a-z]+|orc) |BatchScan )([\w.`-]+)$/.exec(name)?.[1] ?? folder
}

/** As in `BatchEvalPython [fetch(id#0L)#2], …` and `MapInPandas score(id#0L)#3, …`. */
function functionsOf(node: Fields): string[] {
  const calls = (text(node.simpleString) ?? '').matchAll(/(?:^\w+ \[?|#\d+L?, |\], )(\w+|<lambda>)\(/g)
  return [...new Set([...calls].map(([, name]) => name))]
}

export class QueryPlans {
  private readonly plans = new Map<number, { node: Node; metrics: Metric[] }[]>()
  /** By accumulator: its total, and the stages that added to it. */
  private readonly values = new Map<number, { value: number; stages: number[] }>()

  keepPlan(event: Fields): void {
    const nodes: { node: Node; metrics: Metric[] }[] = []
    let functions = 0
    const visit = (
      node: Fields,
      depth: number,
      codegen: number | undefined,
      nesting: number,
      above: Metric[],
    ): void => {
      const name = text(node.nodeName)?.trim()
      if (name === undefined || nesting > DEEPEST) return
      // These two are no operators. They mark where generated code begins and ends.
      const isMarker = CODEGEN.test(name) || name === 'InputAdapter'
      const inside = CODEGEN.test(name)
        ? Number(/\d{1,9}/.exec(name)?.[0] ?? ++functions)
        : isMarker
          ? undefined
          : codegen
      const python = RUNS_PYTHON.test(name) ? { functions: functionsOf(node) } : undefined
      if (!isMarker)
        nodes.push({
          node: { name, depth, codegen, table: tableOf(name, node), python },
          metrics: [...above, ...metricsOf(node)],
        })
      for (const child of list(node.children))
        visit(child, isMarker ? depth : depth + 1, inside, nesting + 1, isMarker ? metricsOf(node) : [])
    }
    visit(fields(event.sparkPlanInfo), 0, undefined, 0, [])
    this.plans.set(count(event.executionId) ?? 0, nodes)
  }

  /** An accumulator's value at a stage's end is its total so far. */
  keepStage(info: Fields): void {
    for (const one of list(info.Accumulables)) {
      const [id, value] = [count(one.ID), Number(one.Value)]
      if (id === undefined || text(one.Name)?.startsWith('internal.') || !(value >= 0)) continue
      const known = this.values.get(id)
      this.values.set(id, {
        value: Math.max(value, known?.value ?? 0),
        stages: [...(known?.stages ?? []), count(info['Stage ID']) ?? 0],
      })
    }
  }

  keepDriverUpdates({ accumUpdates }: Fields): void {
    for (const update of Array.isArray(accumUpdates) ? accumUpdates : []) {
      const [id, value] = Array.isArray(update) ? update.map((part) => count(part)) : []
      if (id !== undefined && value !== undefined)
        this.values.set(id, { value, stages: this.values.get(id)?.stages ?? [] })
    }
  }

  clear(): void {
    this.plans.clear()
    this.values.clear()
  }

  private measured(node: Node, metrics: Metric[], safe: (words: string) => string): Node {
    const valueOf = (metric: Metric | undefined): number | undefined => {
      const value = metric && this.values.get(metric.id)?.value
      return value !== undefined && metric?.type === 'nsTiming' ? value / 1e6 : value
    }
    const named = (name: string): number | undefined =>
      valueOf(metrics.find((metric) => metric.name === name))
    const times = metrics.flatMap((metric) =>
      /timing/i.test(metric.type ?? '') ? (valueOf(metric) ?? []) : [],
    )
    const stages = [...new Set(metrics.flatMap(({ id }) => this.values.get(id)?.stages ?? []))]
    return {
      ...node,
      name: safe(node.name),
      table: node.table && safe(node.table),
      rows: named('number of output rows') ?? named('shuffle records written'),
      ms: times.length > 0 ? Math.max(...times) : undefined,
      stages: stages.length > 0 ? stages : undefined,
      python: node.python && {
        ...node.python,
        ...Object.fromEntries(Object.entries(PYTHON_METRICS).map(([key, name]) => [key, named(name)])),
      },
    }
  }

  finish(safe: (words: string) => string): SqlPlan[] {
    return [...this.plans].map(([id, nodes]) => ({
      id,
      nodes: nodes.map(({ node, metrics }) => this.measured(node, metrics, safe)),
    }))
  }
}
