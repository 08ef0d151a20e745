// What Partscope wrote when format 1 was first released. These files never change.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Comparison } from '../../engine/model/comparison.ts'

export function frozenPath(name: string): string {
  return join(import.meta.dirname, '..', 'fixtures', 'format-1', name)
}

/** Not through the schema, which would drop a field that it had forgotten. */
export function frozenExport(name: string): Comparison {
  return JSON.parse(readFileSync(frozenPath(name), 'utf8'))
}

/** The exports of what history.sqlite holds, oldest first. */
export const IN_DATABASE = ['ordinary.json', 'failed.json', 'sweep.json', 'event-logs.json']
/** From when the format had gained findings' evidence, plans and more. */
export const LATER_EXPORT = 'later.json'
