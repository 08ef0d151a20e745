// Which tasks get a bar, on which lane, and how each bar divides.
import { highest } from '../../../engine/analysis/statistics.ts'
import { tasksOf } from '../../../engine/analysis/run-totals.ts'
import type { Run, Stage, Task } from '../../../engine/model/run.ts'
import { RESOLUTION, type Span } from './chart.ts'

export type LaneKind = 'partition' | 'worker'
export type Phase = 'wait' | 'setup' | 'compute' | 'teardown' | 'shuffle' | 'unsplit'

export interface Lanes {
  count: number
  of(task: Task): number
  label(lane: number): string
}

export interface Bar {
  task: Task
  stage: Stage
  lane: number
}

export interface Piece {
  phase: Phase
  fromMs: number
  toMs: number
}

/** More lanes than this are thinner than a pixel. */
const LANE_RESOLUTION = 200

export function passEndMs(run: Run): number {
  return highest(tasksOf(run).map((task) => task.endMs))
}

export function lanesOf(runs: Run[], kind: LaneKind): Lanes {
  const tasks = runs.flatMap(tasksOf)
  if (kind === 'partition') {
    const count = highest(tasks.map((task) => task.partition)) + 1
    const label = (lane: number): string =>
      lane.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 7 })
    return { count, of: (task) => task.partition, label }
  }
  const workers = [...new Set(tasks.map((task) => task.worker))]
  workers.sort(new Intl.Collator('en', { numeric: true }).compare)
  const places = new Map(workers.map((worker, lane) => [worker, lane]))
  return { count: workers.length, of: (task) => places.get(task.worker) ?? 0, label: (lane) => workers[lane] }
}

function outranks(task: Task, other: Task): boolean {
  if ((task.status === 'failed') !== (other.status === 'failed')) return task.status === 'failed'
  return task.endMs - task.startMs > other.endMs - other.startMs
}

/** Of tasks that start on the same pixel, a failed one is kept, or else the longest. */
export function barsOf(run: Run, lanes: Lanes, [from, to]: Span): { bars: Bar[]; hidden: number } {
  const kept = new Map<string, Bar>()
  let inView = 0
  for (const stage of run.stages) {
    for (const task of stage.tasks) {
      if (task.endMs < from || task.startMs - (task.waitMs ?? 0) > to) continue
      inView++
      const lane = lanes.of(task)
      const row = Math.floor((lane * LANE_RESOLUTION) / lanes.count)
      const column = Math.floor(((task.startMs - from) / (to - from)) * RESOLUTION)
      const pixel = `${row} ${Math.min(column, RESOLUTION)}`
      const rival = kept.get(pixel)
      if (!rival || outranks(task, rival.task)) kept.set(pixel, { task, stage, lane })
    }
  }
  return { bars: [...kept.values()], hidden: inView - kept.size }
}

/** Totals laid end to end: under `map` the phases really alternate, once for each record. */
export function piecesOf(task: Task): Piece[] {
  const pieces: Piece[] = []
  if (task.waitMs) pieces.push({ phase: 'wait', fromMs: task.startMs - task.waitMs, toMs: task.startMs })
  let fromMs = task.startMs
  // On Spark a task is launched some time before it runs.
  const leadMs = (task.spark?.schedulerDelayMs ?? 0) + (task.spark?.deserializeMs ?? 0)
  if (leadMs > 0) pieces.push({ phase: 'unsplit', fromMs, toMs: (fromMs += leadMs) })
  for (const phase of ['setup', 'compute', 'teardown', 'shuffle'] as const) {
    const ms = task[`${phase}Ms`]
    if (!ms) continue
    pieces.push({ phase, fromMs, toMs: fromMs + ms })
    fromMs += ms
  }
  if (task.computeMs === undefined) pieces.push({ phase: 'unsplit', fromMs, toMs: task.endMs })
  return pieces
}
