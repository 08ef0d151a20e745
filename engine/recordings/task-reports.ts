// Joins what the probe saw inside Python to the tasks of Spark's own log.
import { highest, sum } from '../analysis/statistics.ts'
import type { Misuse, Order, RunError, Stage, Task, WorkerHeap } from '../model/run.ts'
import { runError } from '../model/run-error.ts'
import type { Secrets } from './event-log/secrets.ts'
import type { PythonFailure, TaskReport } from './probe-report.ts'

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
function clockOf({ task, reports }: ReportedTask, { startedAt }: TaskReport): (atMs: number) => number {
  const lastEndMs = highest(reports.map((report) => 1000 * report.startedAt + report.elapsedMs))
  return (atMs) => rounded(Math.max(task.startMs, task.endMs - (lastEndMs - 1000 * startedAt) + atMs))
}

function timelineOf(reported: ReportedTask): Task['setupTimeline'] {
  const steps = reported.reports.flatMap((report) =>
    report.setupPoints.map(([atMs, setups, teardowns], i, points) => ({
      atMs: clockOf(reported, report)(atMs),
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

const byCommand = (reports: TaskReport[]): TaskReport[][] => [
  ...Map.groupBy(reports, ({ command }) => command).values(),
]

export function peakOf({ reports }: ReportedTask): number | undefined {
  if (!reports.some(({ memory }) => memory)) return undefined
  // Different commands run at once, each in a worker of its own. One command's runs follow each other, as under `coalesce`.
  return sum(byCommand(reports).map((own) => highest(own.map(({ memory }) => memory?.peakBytes ?? 0))))
}

/** The time inside Python. */
export function pythonMsOf({ task, reports }: ReportedTask): number {
  const workMs = ({ elapsedMs, stalledMs = 0 }: TaskReport): number => elapsedMs - stalledMs
  return rounded(Math.min(task.runMs, highest(byCommand(reports).map((own) => total(own, workMs)))))
}

export function withCounts(reported: ReportedTask): Task {
  const { task, reports } = reported
  if (reports.length === 0) return task
  const counted = byCommand(reports).flatMap((own) =>
    own.some(({ recordsIn }) => recordsIn !== undefined) ? total(own, (r) => r.recordsIn) : [],
  )
  // Spark counts the batches that Python sends and receives, and not the records in them.
  const records =
    counted.length > 0
      ? { in: highest(counted), out: reports.find((r) => r.recordsOut !== undefined)?.recordsOut }
      : task.records
  const pythonMs = pythonMsOf(reported)
  const [setupMs, teardownMs] = [total(reports, (r) => r.setupMs), total(reports, (r) => r.teardownMs)].map(
    rounded,
  )
  return {
    ...task,
    records,
    unread: Math.max(0, total(reports, (r) => r.offered) - (records?.in ?? 0)) || undefined,
    pythonMs,
    gcMs: rounded(Math.min(task.runMs, (task.gcMs ?? 0) + total(reports, (r) => r.gcMs))),
    fixedMs: rounded(Math.max(0, task.endMs - task.startMs - pythonMs)),
    setups: total(reports, (r) => r.setups),
    setupTimeline: timelineOf(reported),
    held: reports.flatMap(({ held }) => held ?? []).sort((a, b) => b.bytes - a.bytes)[0],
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
        atMs: clockOf({ task, reports }, report)(atMs),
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
    reports
      .filter((r) => r.orderPoints)
      .map((report) => ({ task, report, clock: clockOf({ task, reports }, report) })),
  )
  const points = ends.flatMap(({ task, report, clock }) => {
    const { orderPoints = [], recordsOut = 0 } = report
    const first = (before += recordsOut) - recordsOut
    return orderPoints.map(([index, input, atMs], i) => ({
      partition: task.partition,
      input,
      collected: first + index,
      atMs: clock(atMs),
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
  const { message, place, partition, recordIndex, record, emptyPartition } = failure
  const facts = { partition, recordIndex, record, place, emptyPartition: emptyPartition || undefined }
  return runError(variant, { kind: 'job', message: secrets.hide(message), ...facts })
}

const MAX_MISUSES = 100
/** How drivers and files complain when they are used after their `close`. */
const SAYS_CLOSED =
  /(already|has been|is|was) closed|No current connection|closed (database|file|cursor|connection|channel)/i

/** A task that fails sends no report, but its error may carry or be a misuse. */
export function misusesOf(reports: TaskReport[], failure?: PythonFailure): Misuse[] | undefined {
  const { partition = 0, place, message = '', misuses: carried = [] } = failure ?? {}
  const isUseAfterClose = place && SAYS_CLOSED.test(message) && !/server|remote|peer/i.test(message)
  const misuses = [
    ...reports.flatMap((report) =>
      report.misuses.map((misuse) => ({ ...misuse, partition: report.partition })),
    ),
    ...(isUseAfterClose ? [{ kind: 'used-after-close' as const, place }] : carried).map((misuse) => ({
      ...misuse,
      partition,
    })),
  ]
  const kinds = Map.groupBy(
    misuses.sort((a, b) => a.partition - b.partition),
    ({ kind, place }) => `${kind} ${place}`,
  )
  const once = (own: Misuse[]): Misuse[] => [
    ...new Map(own.map((misuse) => [misuse.partition, misuse])).values(),
  ]
  return misuses.length > 0
    ? [...kinds.values()].flatMap((own) => once(own).slice(0, MAX_MISUSES))
    : undefined
}

/** Spark's reason for a failed stage is only the start of a traceback. */
export function withoutTraceback(stage: Stage): Stage {
  const failure = stage.spark?.failure?.replace(/, most recent failure.*PythonException.*/, ', in Python.')
  return stage.spark ? { ...stage, spark: { ...stage.spark, failure } } : stage
}
