// Which tasks get a bar, on which lane, and how each bar divides.
import { highest } from '../../../engine/analysis/statistics.ts'
import type { Run, Task } from '../../../engine/model/run.ts'
import { formatCount } from '../../../engine/model/units.ts'
import { roundStep } from './axes.ts'
import type { Span } from './chart.ts'
import { taskIndex, type StagedTask } from './task-index.ts'

export type LaneKind = 'partition' | 'worker'
export type Phase = 'wait' | 'setup' | 'firstUse' | 'compute' | 'teardown' | 'shuffle' | 'unsplit'

export interface Lanes {
  kind: LaneKind
  count: number
  /** The partition in the top lane. */
  first: number
  ofWorker(worker: string): number
  of(task: Task): number
  label(lane: number): string
}

export interface Bar extends StagedTask {
  /** Its place in the run's index. */
  at: number
  lane: number
}

export interface Piece {
  phase: Phase
  fromMs: number
  toMs: number
}

/** So that a task a thousand times quicker than its neighbour's still shows. */
export const MIN_BAR_PX = 2
/** More lanes than this are thinner than a bar. */
const MAX_ROWS = 100

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 7 })
const byNumber = new Intl.Collator('en', { numeric: true }).compare

export function passEndMs(run: Run): number {
  return taskIndex(run).passEndMs
}

/** The least and greatest partitions that are running at some time in `spanOf` their run. */
function runningPartitions(runs: Run[], spanOf: (run: Run) => Span): Span | undefined {
  let least = Infinity
  let most = -1
  for (const run of runs) {
    const { startMs, endMs, partition } = taskIndex(run)
    const [from, to] = spanOf(run)
    for (let at = 0; at < partition.length; at++) {
      if (endMs[at] < from || startMs[at] > to) continue
      if (partition[at] < least) least = partition[at]
      if (partition[at] > most) most = partition[at]
    }
  }
  return most < 0 ? undefined : [least, most]
}

/** Where partitions are too many to tell apart, a zoom in time narrows the lanes to those running in it. */
export function lanesOf(runs: Run[], kind: LaneKind, spanOf: (run: Run) => Span): Lanes {
  const indexes = runs.map(taskIndex)
  const workers =
    kind === 'worker' ? [...new Set(indexes.flatMap((index) => index.workers))].sort(byNumber) : []
  const places = new Map(workers.map((worker, lane) => [worker, lane]))
  const ofWorker = (worker: string): number => places.get(worker) ?? 0
  if (kind === 'worker') {
    return {
      kind,
      ofWorker,
      first: 0,
      count: workers.length,
      of: (task) => ofWorker(task.worker),
      label: (lane) => workers[lane],
    }
  }
  const all = highest(indexes.map(({ partitions }) => partitions))
  const [least, most] = (all > MAX_ROWS && runningPartitions(runs, spanOf)) || [0, all - 1]
  const step = roundStep(most - least + 1, 10)
  const first = Math.floor(least / step) * step
  const label = (lane: number): string =>
    step < 1000 ? formatCount(first + lane) : COMPACT.format(first + lane)
  return { kind, ofWorker, first, count: most + 1 - first, of: (task) => task.partition - first, label }
}

/**
 * The plot is cut into buckets the size of the least bar. Of the tasks that start in one, the longest is kept,
 * and the longest that failed. The bars come lane by lane, from left to right.
 */
export function barsOf(
  run: Run,
  lanes: Lanes,
  [from, to]: Span,
  plotPx: number,
): { bars: Bar[]; hidden: number } {
  const { tasks, stage, queuedMs, startMs, endMs, partition, worker, workers, failed } = taskIndex(run)
  const workerLanes = workers.map(lanes.ofWorker)
  const laneAt = (at: number): number =>
    lanes.kind === 'worker' ? workerLanes[worker[at]] : partition[at] - lanes.first
  const rows = Math.min(lanes.count, MAX_ROWS)
  const columns = Math.ceil(plotPx / MIN_BAR_PX)
  const [rowsPerLane, columnsPerMs] = [rows / lanes.count, columns / (to - from)]
  // One more column on each side, for tasks that started before the plot and those still waiting at its end.
  const kept = new Int32Array(rows * (columns + 2) * 2).fill(-1)
  const keptMs = new Float64Array(kept.length)
  let inView = 0
  for (let at = 0; at < startMs.length; at++) {
    if (endMs[at] < from || queuedMs[at] > to) continue
    const lane = laneAt(at)
    if (lane < 0 || lane >= lanes.count) continue
    inView++
    const start = startMs[at]
    const column = start < from ? 0 : 1 + Math.min(columns, Math.floor((start - from) * columnsPerMs))
    const bucket = (Math.floor(lane * rowsPerLane) * (columns + 2) + column) * 2 + failed[at]
    const ms = endMs[at] - (start < from ? from : start)
    if (kept[bucket] >= 0 && ms <= keptMs[bucket]) continue
    kept[bucket] = at
    keptMs[bucket] = ms
  }
  const bars: Bar[] = []
  for (let bucket = 0; bucket < kept.length; bucket++) {
    const at = kept[bucket]
    if (at >= 0) bars.push({ task: tasks[at], stage: run.stages[stage[at]], at, lane: laneAt(at) })
  }
  return { bars, hidden: inView - bars.length }
}

const PHASE_FIELDS = [
  ['setup', 'setupMs'],
  ['firstUse', 'firstUseMs'],
  ['compute', 'computeMs'],
  ['teardown', 'teardownMs'],
  ['shuffle', 'shuffleMs'],
] as const

/** Totals laid end to end: under `map` the phases really alternate, once for each record. */
export function piecesOf(task: Task): Piece[] {
  const pieces: Piece[] = []
  if (task.waitMs) pieces.push({ phase: 'wait', fromMs: task.startMs - task.waitMs, toMs: task.startMs })
  let fromMs = task.startMs
  // On Spark a task is launched some time before it runs.
  const leadMs = (task.spark?.schedulerDelayMs ?? 0) + (task.spark?.deserializeMs ?? 0)
  if (leadMs > 0) pieces.push({ phase: 'unsplit', fromMs, toMs: (fromMs += leadMs) })
  for (const [phase, field] of PHASE_FIELDS) {
    const ms = (task[field] ?? 0) - (phase === 'compute' ? (task.firstUseMs ?? 0) : 0)
    if (!ms) continue
    pieces.push({ phase, fromMs, toMs: fromMs + ms })
    fromMs += ms
  }
  if (task.computeMs === undefined) pieces.push({ phase: 'unsplit', fromMs, toMs: task.endMs })
  return pieces
}
