import type { SqlPlan } from '../../model/spark.ts'
import { count, type Fields, fields, list, text } from './events.ts'

const CODEGEN = /^WholeStageCodegen/
const DEEPEST = 500

/** A scope is JSON inside a string. The oldest logs have none, and name only the RDD's class. */
function scopeOf(rdd: Fields): { id: unknown; name: string } {
  try {
    const { id, name } = fields(JSON.parse(text(rdd.Scope) ?? ''))
    if (typeof name === 'string') return { id, name: name.trim() }
  } catch {
    // Named below.
  }
  const name = text(rdd.Name) ?? ''
  return { id: rdd['RDD ID'], name: /^\w+RDD$/.test(name) ? name : 'RDD' }
}

/** A stage's operators. An RDD's id is higher than its parents', so id order is the order that records flow in. */
export function operatorsOf(stageInfo: Fields): string[] {
  const scopes = list(stageInfo['RDD Info'])
    .sort((a, b) => (count(a['RDD ID']) ?? 0) - (count(b['RDD ID']) ?? 0))
    .map(scopeOf)
  return scopes.filter(({ id }, i) => i === 0 || id !== scopes[i - 1].id).map(({ name }) => name)
}

/** Only the operators' names are kept: their arguments hold paths, addresses and the user's values. */
export function planNodesOf(planInfo: unknown): SqlPlan['nodes'] {
  const nodes: SqlPlan['nodes'] = []
  let functions = 0
  const visit = (node: Fields, depth: number, codegen: number | undefined, nesting: number): void => {
    const name = text(node.nodeName)?.trim()
    if (name === undefined || nesting > DEEPEST) return
    // These two are no operators. They mark where generated code begins and ends.
    const isMarker = CODEGEN.test(name) || name === 'InputAdapter'
    const inside = CODEGEN.test(name)
      ? Number(/\d{1,9}/.exec(name)?.[0] ?? ++functions)
      : isMarker
        ? undefined
        : codegen
    if (!isMarker) nodes.push({ name, depth, codegen })
    for (const child of list(node.children)) visit(child, isMarker ? depth : depth + 1, inside, nesting + 1)
  }
  visit(fields(planInfo), 0, undefined, 0)
  return nodes
}
