// Joins what the probe saw inside Python to the tasks of Spark's own log.
import { highest, sum } from '../analysis/statistics.ts'
import type { Order, RunError, Stage, Task, WorkerHeap } from '../model/run.ts'
import { runError } from '../model/run-error.ts'
import type { Secrets } from './event-log/secrets.ts'
import type { PythonFailure, TaskReport } from '../backends/spark/protocol.ts'

export interface ReportedTask {
  task: Task
  /** A task that passes its records through Python twice has two. */
  reports: TaskReport[]
}

const rounded = (ms: number): number => Math.round(ms * 1000) / 1000

/** Successful tasks by stage. Spark discards the accumulators of any other. */
export function reportedTasks(stages: Stage[], reports: TaskReport[]): ReportedTask[][] {
  const byTask = Map.groupBy(reports, ({ task }) => task)
  return stages.map(({ tasks }) =>
    tasks.map((task) => ({ task, reports: byTask.get(task.spark?.id ?? -1) ?? [] })),
  )
}

/** A report's times count back from its task's end, because an executor's clock is not the driver's. */
function clockOf({ startMs, endMs }: Task, { elapsedMs }: TaskReport): (atMs: number) => number {
  return (atMs) => rounded(Math.max(startMs, endMs - elapsedMs + atMs))
}

function timelineOf({ task, reports }: ReportedTask): Task['setupTimeline'] {
  const steps = reports.flatMap((report) =>
    report.setupPoints.map(([atMs, setups, teardowns], i, points) => ({
      atMs: clockOf(task, report)(atMs),
      setups: setups - (points[i - 1]?.[1] ?? 0),
      teardowns: teardowns - (points[i - 1]?.[2] ?? 0),
    })),
  )
  if (steps.length === 0) return undefined
  steps.sort((a, b) => a.atMs - b.atMs)
  const running = (column: 'setups' | 'teardowns', total = 0): number[] =>
    steps.map((step) => (total += step[column]))
  return { atMs: steps.map(({ atMs }) => atMs), setups: running('setups'), teardowns: running('teardowns') }
}

export function total(reports: TaskReport[], of: (report: TaskReport) => number | null | undefined): number {
  return sum(reports.map((report) => of(report) ?? 0))
}

export function peakOf({ reports }: ReportedTask): number | undefined {
  return reports.some(({ memory }) => memory) ? total(reports, ({ memory }) => memory?.peakBytes) : undefined
}

/** The task with its counts. Of a script's connections only the openings are seen, and not how long they take. */
export function withCounts(reported: ReportedTask, source: 'job' | 'script'): Task {
  const { task, reports } = reported
  if (reports.length === 0) return task
  const counted = reports.flatMap(({ recordsIn }) => recordsIn ?? [])
  // Spark counts the batches that Python sends and receives, and not the records in them.
  const records =
    counted.length > 0
      ? { in: highest(counted), out: reports.find((r) => r.recordsOut !== undefined)?.recordsOut }
      : task.records
  const counts = {
    ...task,
    records,
    pythonMs: Math.min(task.runMs, highest(reports.map(({ elapsedMs }) => elapsedMs))),
    setups: total(reports, (r) => r.setups),
    setupTimeline: timelineOf(reported),
  }
  if (source === 'script') return counts
  const [setupMs, teardownMs] = [total(reports, (r) => r.setupMs), total(reports, (r) => r.teardownMs)].map(
    rounded,
  )
  return {
    ...counts,
    teardowns: total(reports, (r) => r.teardowns),
    setupMs,
    teardownMs,
    computeMs: rounded(Math.max(0, (task.computeMs ?? task.runMs) - setupMs - teardownMs)),
  }
}

/** A curve for each Python worker. */
export function memoryOf(tasks: ReportedTask[], kind: 'live' | 'used'): WorkerHeap[] | undefined {
  const readings = tasks.flatMap(({ task, reports }) =>
    reports.flatMap((report) =>
      (report.memory?.atMs ?? []).map((atMs, i) => ({
        worker: `${task.worker}/${report.pid}`,
        atMs: clockOf(task, report)(atMs),
        bytes: report.memory?.bytes[i] ?? 0,
      })),
    ),
  )
  if (readings.length === 0) return undefined
  readings.sort((a, b) => a.atMs - b.atMs)
  const none = { atMs: [], bytes: [] }
  return [...Map.groupBy(readings, ({ worker }) => worker)].map(([worker, own]) => ({
    worker,
    live: none,
    used: none,
    [kind]: { atMs: own.map(({ atMs }) => atMs), bytes: own.map(({ bytes }) => bytes) },
    collections: { atMs: [], pauseMs: [] },
  }))
}

/** Known only when the tasks that give the output also read the dataset. */
export function orderOf(tasks: ReportedTask[]): Order | undefined {
  let before = 0
  const ends = tasks.flatMap(({ task, reports }) =>
    reports.filter((r) => r.orderPoints).map((report) => ({ task, report })),
  )
  const points = ends.flatMap(({ task, report }) => {
    const { orderPoints = [], recordsOut = 0 } = report
    const first = (before += recordsOut) - recordsOut
    return orderPoints.map(([index, input, atMs], i) => ({
      partition: task.partition,
      input,
      collected: first + index,
      atMs: clockOf(task, report)(atMs),
      standsFor: (orderPoints[i + 1]?.[0] ?? recordsOut) - index,
      arrival: 0,
    }))
  })
  if (points.length === 0) return undefined
  let arrived = 0
  for (const point of points.toSorted((a, b) => a.atMs - b.atMs))
    point.arrival = (arrived += point.standsFor) - point.standsFor
  const column = (name: 'partition' | 'input' | 'collected' | 'arrival'): number[] =>
    points.map((point) => point[name])
  return {
    partition: column('partition'),
    input: column('input'),
    collected: column('collected'),
    arrival: column('arrival'),
    traced: ends.every(({ report }) => report.traced),
  }
}

export function pythonError(variant: string, failure: PythonFailure, secrets: Secrets): RunError {
  const { message, place, partition, recordIndex, record } = failure
  const facts = { partition, recordIndex, record, place: place ?? undefined }
  return runError(variant, { kind: 'job', message: secrets.hide(message), ...facts })
}

/** Spark's reason for a failed stage is only the start of a traceback. */
export function withoutTraceback(stage: Stage): Stage {
  const failure = stage.spark?.failure?.replace(/, most recent failure.*PythonException.*/, ', in Python.')
  return stage.spark ? { ...stage, spark: { ...stage.spark, failure } } : stage
}
