// A Spark stage's totals and quantiles, by the rules of Spark's own UI.
import type { Run, Stage, Task } from '../model/run.ts'
import type { SparkStage, SparkTask, SqlPlan } from '../model/spark.ts'
import { formatBytes, formatCount, formatMs } from '../model/units.ts'

const of =
  (key: keyof SparkTask) =>
  (task: Task): number | undefined =>
    task.spark?.[key] as number | undefined

export interface Metric {
  label: string
  unit: 'ms' | 'bytes' | 'records'
  read(task: Task): number | undefined
}

export const METRICS: Record<string, Metric> = {
  runMs: { label: 'Run time', unit: 'ms', read: (task) => (task.spark?.unmeasured ? undefined : task.runMs) },
  durationMs: {
    label: 'Launch to finish',
    unit: 'ms',
    read: (task) => (task.status === 'running' ? undefined : task.endMs - task.startMs),
  },
  cpuMs: { label: 'CPU time', unit: 'ms', read: of('cpuMs') },
  gcMs: { label: 'GC time', unit: 'ms', read: (task) => task.gcMs },
  schedulerDelayMs: { label: 'Scheduler delay', unit: 'ms', read: of('schedulerDelayMs') },
  deserializeMs: { label: 'Deserialising the task', unit: 'ms', read: of('deserializeMs') },
  resultSerializationMs: { label: 'Serialising the result', unit: 'ms', read: of('resultSerializationMs') },
  gettingResultMs: { label: 'Getting the result', unit: 'ms', read: of('gettingResultMs') },
  fetchWaitMs: { label: 'Shuffle fetch wait', unit: 'ms', read: of('fetchWaitMs') },
  shuffleWriteMs: { label: 'Shuffle write time', unit: 'ms', read: of('shuffleWriteMs') },
  inputBytes: { label: 'Input', unit: 'bytes', read: of('inputBytes') },
  inputRecords: { label: 'Input records', unit: 'records', read: of('inputRecords') },
  outputBytes: { label: 'Output', unit: 'bytes', read: of('outputBytes') },
  outputRecords: { label: 'Output records', unit: 'records', read: of('outputRecords') },
  shuffleReadBytes: { label: 'Shuffle read', unit: 'bytes', read: of('shuffleReadBytes') },
  shuffleReadRecords: { label: 'Shuffle records read', unit: 'records', read: of('shuffleReadRecords') },
  shuffleWriteBytes: { label: 'Shuffle write', unit: 'bytes', read: of('shuffleWriteBytes') },
  shuffleWriteRecords: { label: 'Shuffle records written', unit: 'records', read: of('shuffleWriteRecords') },
  spilledBytes: { label: 'Spill, on disk', unit: 'bytes', read: (task) => task.spilledBytes },
  memorySpilledBytes: { label: 'Spill, in memory', unit: 'bytes', read: of('memorySpilledBytes') },
  peakExecutionBytes: { label: 'Peak execution memory', unit: 'bytes', read: of('peakExecutionBytes') },
  resultBytes: { label: 'Result size', unit: 'bytes', read: of('resultBytes') },
}

const FORMATS = { ms: formatMs, bytes: formatBytes, records: formatCount }

export function formatMetric(name: string, value: number): string {
  return FORMATS[METRICS[name].unit](value)
}

const FIVE_NUMBERS = [0, 0.25, 0.5, 0.75, 1]

/** A metric's total over all tasks, and its values over those that succeeded. Each is absent if no task has it. */
function gather(tasks: Task[], { read }: Metric): { total?: number; sorted?: Float64Array } {
  const values = new Float64Array(tasks.length)
  let total: number | undefined
  let [succeeded, isKnown] = [0, false]
  for (const task of tasks) {
    const value = read(task)
    if (value !== undefined) total = (total ?? 0) + value
    if (task.status !== 'ok') continue
    // Spark 1 leaves a group of metrics out of a task that did not use it.
    values[succeeded++] = value ?? 0
    isKnown ||= value !== undefined
  }
  return { total, sorted: isKnown ? values.subarray(0, succeeded).sort() : undefined }
}

/** As Spark takes quantiles: with no interpolation. */
function atShares(sorted: Float64Array, shares: number[]): number[] {
  return shares.map((share) => sorted[Math.min(Math.floor(share * sorted.length), sorted.length - 1)])
}

export function stageFigures(tasks: Task[], shares = FIVE_NUMBERS): Pick<SparkStage, 'totals' | 'summary'> {
  const figures: Pick<SparkStage, 'totals' | 'summary'> = { totals: {}, summary: {} }
  for (const [name, metric] of Object.entries(METRICS)) {
    const { total, sorted } = gather(tasks, metric)
    if (total !== undefined) figures.totals[name] = total
    if (sorted) figures.summary[name] = atShares(sorted, shares)
  }
  return figures
}

/** As Spark writes it: a retry is 3.1. */
export function stageName({ id, attempt }: { id: number; attempt: number }): string {
  return attempt === 0 ? String(id) : `${id}.${attempt}`
}

/** The user's functions where they are known, and otherwise Spark's operators. */
export function stageContents({ functions, spark }: Stage): string[] {
  return spark?.housekeeping
    ? [`Spark's own work: ${spark.housekeeping}`]
    : (functions ?? spark?.operators ?? [])
}

/** The query whose stages ran the user's functions, and among those the one that took the longest. */
export function mainPlanOf({ spark, stages }: Run): SqlPlan | undefined {
  const watched = stages.filter((stage) => stage.functions && stage.spark?.query !== undefined)
  const times = new Map<number | undefined, number>()
  for (const { spark: own } of watched.length > 0 ? watched : stages)
    times.set(own?.query, (times.get(own?.query) ?? 0) + (own?.totals.runMs ?? 0))
  return spark?.sqlPlans.toSorted((a, b) => (times.get(a.id) ?? 0) - (times.get(b.id) ?? 0)).at(-1)
}
