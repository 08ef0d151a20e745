// The schema checks shapes. A file from elsewhere may also hold figures that would hang a chart or point nowhere.
import * as z from 'zod'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { MAX_CORES, MAX_PARTITIONS } from '../../../engine/model/limits.ts'
import type { Run } from '../../../engine/model/run.ts'
import { formatCount } from '../../../engine/model/units.ts'

const LARGEST_NUMBER = 1e18
const MAX_CHARACTERS = 1_000_000
/** By the name of the field, wherever it is. */
const LARGEST = new Map([
  ['partition', MAX_PARTITIONS],
  ['partitions', MAX_PARTITIONS],
  ['workers', MAX_CORES],
  ['cores', MAX_CORES],
  ['depth', 10_000],
])
const MAX_ITEMS = new Map([
  ['runs', 100],
  ['points', 200],
  ['samples', 10_000],
  ['steps', 10_000],
  ['edges', 100_000],
  ['findings', 10_000],
  ['warnings', 10_000],
  ['stages', 100_000],
])
const NEVER_NEGATIVE = new Set([...LARGEST.keys(), 'samples', 'median', 'rows'])

/** Where, as in `runs.0.wallMs`, and what is wrong there. */
export type Fault = [place: string, problem: string]

function sizeFault(value: unknown, field: string): Fault | undefined {
  if (typeof value === 'number') {
    if (value < 0 && NEVER_NEGATIVE.has(field)) return ['', `${value} is below 0`]
    const most = LARGEST.get(field) ?? LARGEST_NUMBER
    return Math.abs(value) > most ? ['', `${value} is beyond the limit of ${formatCount(most)}`] : undefined
  }
  if (typeof value === 'string' && field !== 'source' && value.length > MAX_CHARACTERS)
    return ['', `it is longer than ${formatCount(MAX_CHARACTERS)} characters`]
  // An accumulator holds whatever the job added up.
  if (typeof value !== 'object' || value === null || field === 'accumulators') return undefined
  const isList = Array.isArray(value)
  const most = MAX_ITEMS.get(field) ?? Infinity
  if (isList && value.length > most) return ['', `it has more than ${formatCount(most)} items`]
  for (const key of isList ? value.keys() : Object.keys(value)) {
    const fault = sizeFault((value as Record<string, unknown>)[key], isList ? field : String(key))
    if (fault) return [`.${key}${fault[0]}`, fault[1]]
  }
  return undefined
}

function isRagged(columns: object | undefined): boolean {
  const lists = Object.values(columns ?? {}).filter((column) => Array.isArray(column))
  return lists.some(({ length }) => length !== lists[0].length)
}

function runFault({ wallMs, plan, order, heap = [], stages }: Run): Fault | undefined {
  const RAGGED = 'its columns differ in length'
  if (wallMs?.samples.length === 0) return ['wallMs.samples', 'it is empty']
  if (plan?.steps.some(({ id }, index) => id !== index))
    return ['plan.steps', 'they are not numbered in order']
  if (plan?.edges.some(({ from, to }) => from >= to || to >= plan.steps.length))
    return ['plan.edges', 'one does not lead from a step to a later one']
  if (isRagged(order)) return ['order', RAGGED]
  if (heap.some(({ live, used, collections }) => [live, used, collections].some(isRagged)))
    return ['heap', RAGGED]
  if (stages.some(({ tasks }) => tasks.some(({ setupTimeline }) => isRagged(setupTimeline))))
    return ['stages', "the columns of a task's setupTimeline differ in length"]
  return undefined
}

export function faultOf(comparison: Comparison): Fault | undefined {
  const { createdAt, runs, verdicts, sweep, origins } = comparison
  const size = sizeFault(comparison, '')
  if (size) return [size[0].slice(1), size[1]]
  if (
    [createdAt, ...(origins ?? []).map((origin) => origin.createdAt)].some(
      (time) => !z.iso.datetime().safeParse(time).success,
    )
  )
    return ['createdAt', 'it is not a time in UTC, such as 2026-01-31T12:00:00Z']
  if (runs.length === 0) return ['runs', 'it is empty']
  if (verdicts.length >= runs.length) return ['verdicts', 'there are more than the runs allow']
  if (origins && origins.length !== runs.length) return ['origins', 'there must be one for each run']
  if (sweep && (sweep.points.length === 0 || sweep.points.some((point) => point.runs.length !== runs.length)))
    return ['sweep.points', 'there must be some, each with every run']
  if (sweep?.best && !sweep.points[sweep.best.point]) return ['sweep.best.point', 'there is no such point']
  for (const [index, run] of runs.entries()) {
    const fault = runFault(run)
    if (fault) return [`runs.${index}.${fault[0]}`, fault[1]]
  }
  return undefined
}
