import { count, type Fields, fields, list, text } from './events.ts'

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

export function hasCachedRdd(stageInfo: Fields): boolean {
  const levels = list(stageInfo['RDD Info']).map((rdd) => fields(rdd['Storage Level']))
  return levels.some((level) => level['Use Disk'] === true || level['Use Memory'] === true)
}

/** Spark's own jobs, by the description that it gives them, or by their shape. */
export function housekeepingOf(
  description: string | undefined,
  name: string,
  operators: string[],
  isInQuery: boolean,
): string | undefined {
  if (description?.startsWith('Listing leaf files')) return 'listing files'
  if (/^Delta: .*(snapshot|state|checkpoint|Filtering files)/is.test(description ?? ''))
    return "reading Delta's log"
  const readsFooters =
    !isInQuery &&
    /^(parquet|orc|load|table) at /.test(name) &&
    operators.join() === 'parallelize,mapPartitions'
  return readsFooters ? "reading files' schemas" : undefined
}
