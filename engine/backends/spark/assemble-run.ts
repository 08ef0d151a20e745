// From a Python variant's passes to its `Run`.
import { highest, median } from '../../analysis/statistics.ts'
import { runError } from '../../model/run-error.ts'
import type { Run, RunError, Stage } from '../../model/run.ts'
import { formatBytes, MB } from '../../model/units.ts'
import * as reported from '../../recordings/task-reports.ts'
import type { PythonJob, SparkPass } from './python/session.ts'

export interface Passes {
  label: string
  variant: string
  warmUps: SparkPass[]
  inspection?: SparkPass
  timed: SparkPass[]
  /** The pass that failed, or that the budget or Cancel ended. */
  unfinished?: SparkPass
  /** Why Spark gave no answer. */
  crash?: string
}

const tasksOf = ({ logged, reports }: SparkPass): reported.ReportedTask[][] =>
  reported.reportedTasks(logged.stages, reports)

export function isUnfinished({ failure, interrupted, reports }: SparkPass): boolean {
  return Boolean(failure ?? interrupted) || reports.some(({ stopped, breachBytes }) => stopped || breachBytes)
}

export function errorOf(
  label: string,
  pass: SparkPass,
  { spark, settings }: PythonJob,
): RunError | undefined {
  const breach = tasksOf(pass)
    .flat()
    .find(({ reports }) => reports.some(({ breachBytes }) => breachBytes))
  if (breach) {
    const [live, limit] = [
      reported.total(breach.reports, (r) => r.breachBytes),
      (settings.heapLimitMb ?? 0) * MB,
    ].map(formatBytes)
    const message = `its Python heap reached ${live}, past the heap limit of ${limit}`
    return runError(label, { kind: 'heap-limit', partition: breach.task.partition, message })
  }
  // An action such as `reduce` may fail only because its input was cut short.
  const wasCut = pass.reports.some(({ stopped }) => stopped)
  return pass.failure && !wasCut ? reported.pythonError(label, pass.failure, spark.secrets) : undefined
}

/** Spark numbers stages through the whole application. Here they count from 0 in each pass. */
function stagesOf(shown: SparkPass, inspection: SparkPass | undefined): Stage[] {
  const inspected = inspection && tasksOf(inspection)
  const ids = [...new Set(shown.logged.stages.map(({ id }) => id))]
  return tasksOf(shown).map((pairs, index) => {
    const stage = reported.withoutTraceback(shown.logged.stages[index])
    const twins = new Map(
      inspected?.[index]
        ?.filter(({ reports }) => reports.length > 0)
        .map((pair) => [pair.task.partition, pair]),
    )
    const tasks = pairs.map((pair) => {
      const twin = twins.get(pair.task.partition)
      const held = twin?.reports.find((report) => report.held)?.held
      return { ...reported.withCounts(pair, 'job'), peakPythonHeapBytes: twin && reported.peakOf(twin), held }
    })
    return { ...stage, id: ids.indexOf(stage.id), tasks }
  })
}

function countsOf({ reports }: SparkPass): { setups: number; teardowns: number } {
  return {
    setups: reported.total(reports, (r) => r.setups),
    teardowns: reported.total(reports, (r) => r.teardowns),
  }
}

function recordsRead(pass: SparkPass): number {
  const reading = pass.reports.filter(({ readsDataset }) => readsDataset)
  if (reading.length > 0) return reported.total(reading, ({ recordsIn }) => recordsIn)
  const firsts = tasksOf(pass)
    .flat()
    .filter(({ task }) => !task.spark?.shuffleReadRecords)
  return reported.total(
    firsts.flatMap(({ reports }) => reports),
    ({ recordsIn }) => recordsIn,
  )
}

/** An RDD's shuffle moves batches, which is what Spark counts. Its records are counted as Python reads them. */
function shuffledRecordsOf(pass: SparkPass): number | undefined {
  if (pass.logged.spark?.sqlPlans.length) return pass.logged.shuffledRecords
  const readers = tasksOf(pass)
    .flat()
    .filter(({ task }) => task.spark?.shuffleReadRecords)
  return reported.total(
    readers.flatMap(({ reports }) => reports.slice(0, 1)),
    ({ recordsIn }) => recordsIn,
  )
}

function memoryOf(pass: SparkPass | undefined): Pick<Run, 'heap' | 'peakPythonHeapBytes'> {
  const tasks = pass ? tasksOf(pass).flat() : []
  const peaks = tasks.flatMap((pair) => reported.peakOf(pair) ?? [])
  return {
    heap: reported.memoryOf(tasks, 'live'),
    peakPythonHeapBytes: peaks.length > 0 ? highest(peaks) : undefined,
  }
}

function aboutSpark(pass: SparkPass | undefined, { job }: PythonJob): Pick<Run, 'spark' | 'python'> {
  return {
    spark: { settings: {}, sqlPlans: [], ...pass?.logged.spark, log: job.name, ended: true, source: 'job' },
    python: pass && {
      operators: pass.operators,
      builtin: (pass.isDataFrame && pass.reports.length === 0 && !isUnfinished(pass)) || undefined,
      sharedSetups: reported.total(pass.reports, ({ sharedSetups }) => sharedSetups) || undefined,
    },
  }
}

function unfinishedRun(
  { label, unfinished: pass, inspection, crash }: Passes,
  job: PythonJob,
  cancelled: boolean,
): Run {
  const error = crash ? runError(label, { kind: 'crash', message: crash }) : pass && errorOf(label, pass, job)
  const read = pass ? recordsRead(pass) : 0
  const stages = pass ? stagesOf(pass, undefined) : []
  const atLeast = stages.some(({ tasks }) => tasks.some(({ status }) => status !== 'ok')) || undefined
  const fraction = Math.min(1, read / (job.dataset.rows || 1))
  const hasPace = pass && !error && !atLeast && stages.length === 1 && fraction > 0 && fraction < 1
  return {
    variant: label,
    status: error ? 'failed' : 'stopped',
    error,
    progress: {
      elapsedMs: Math.round(pass?.wallMs ?? 0),
      records: { in: read, out: reported.total(pass?.reports ?? [], ({ recordsOut }) => recordsOut) },
      ...(pass ? countsOf(pass) : { setups: 0, teardowns: 0 }),
      cancelled: (!error && cancelled) || undefined,
      atLeast,
      fraction,
      projectedMs: hasPace ? Math.round(pass.wallMs / fraction) : undefined,
    },
    ...memoryOf(pass?.reports.some(({ memory }) => memory) ? pass : inspection),
    ...aboutSpark(pass, job),
    stages,
  }
}

export function sparkRun(passes: Passes, job: PythonJob, cancelled: boolean): Run {
  const { label, timed, warmUps, inspection, unfinished } = passes
  const fallback = warmUps.at(-1) ?? inspection
  const sampled = timed.length > 0 ? timed : fallback ? [fallback] : []
  if (sampled.length === 0 || passes.crash || (unfinished && errorOf(label, unfinished, job)))
    return unfinishedRun(passes, job, cancelled)
  const samples = sampled.map(({ wallMs }) => Math.round(wallMs * 10) / 10)
  const middle = median(samples)
  const shown = sampled.reduce((best, pass) =>
    Math.abs(pass.wallMs - middle) < Math.abs(best.wallMs - middle) ? pass : best,
  )
  const out = shown.recordsOut ?? inspection?.recordsOut
  // A query reads the dataset inside the JVM, where the probe cannot count.
  const read = shown.isDataFrame ? job.dataset.rows : recordsRead(shown)
  const from = timed.length > 0 ? undefined : fallback === inspection ? 'inspection' : 'warm-up'
  return {
    variant: label,
    status: 'ok',
    records: out === undefined ? undefined : { in: read, out },
    ...countsOf(shown),
    shuffledRecords: shuffledRecordsOf(shown),
    shuffledBytes: shown.logged.shuffledBytes,
    accumulators: shown.accumulators.length > 0 ? shown.accumulators : undefined,
    wallMs: { median: middle, samples, warmUps: warmUps.length, from },
    ...memoryOf(inspection),
    order: inspection && reported.orderOf(tasksOf(inspection).flat()),
    fingerprint: inspection?.fingerprint,
    preview: inspection?.preview,
    ...aboutSpark(shown, job),
    stages: stagesOf(shown, inspection),
  }
}
