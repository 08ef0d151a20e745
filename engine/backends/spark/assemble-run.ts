// From a variant's passes on Spark to its `Run`.
import { failuresOf, jobEvidence } from '../../analysis/evidence.ts'
import { sitesOf, withShownTimes } from '../../analysis/sites.ts'
import { highest, sum } from '../../analysis/statistics.ts'
import type { Pass, Passes, VariantRunner } from '../../measuring/backend.ts'
import type { EvidenceKind } from '../../model/evidence.ts'
import type { Run, Stage, Task } from '../../model/run.ts'
import { JOB_SETUP } from '../../model/job-outline.ts'
import * as reported from '../../recordings/task-reports.ts'
import type { PassOutcome } from './protocol.ts'

/** Spark's answer about a pass, with what its own log says of it. */
export interface SparkPass extends Omit<PassOutcome, 'wallMs'> {
  elapsedMs: number
  logged: Run
}

/** `spark` is absent when Spark gave no answer. */
export interface AnsweredPass extends Pass {
  spark?: SparkPass
}

export interface JobFacts {
  name: string
  rows: number
  isJvm: boolean
  /** Where the job declares `setup`. */
  setupPlace?: string
}

export const INSPECTED: EvidenceKind[] = ['closing', 'iterators', 'held-memory', 'records', 'key-placement']

export const tasksOf = ({ logged, reports }: SparkPass): reported.ReportedTask[][] =>
  reported.reportedTasks(logged.stages, reports)

export function isUnfinished({ failure, interrupted, reports }: SparkPass): boolean {
  return Boolean(failure ?? interrupted) || reports.some(({ stopped, breachBytes }) => stopped || breachBytes)
}

/** For each stage of a pass, its tasks that reported, by partition. */
function byPartition(pass: SparkPass | undefined): Map<number, reported.ReportedTask>[] {
  return (pass ? tasksOf(pass) : []).map(
    (pairs) =>
      new Map(pairs.filter(({ reports }) => reports.length > 0).map((pair) => [pair.task.partition, pair])),
  )
}

const workMsOf = (pair: reported.ReportedTask): number =>
  Math.max(0, reported.pythonMsOf(pair) - reported.total(pair.reports, (r) => r.setupMs + r.teardownMs))

/** Spark numbers stages through the whole application. Here they count from 0 in each pass. */
function stagesOf(shown: SparkPass, inspection?: SparkPass, finished: SparkPass[] = []): Stage[] {
  const [inspected, others] = [byPartition(inspection), finished.map(byPartition)]
  const ids = [...new Set(shown.logged.stages.map(({ id }) => id))]
  return tasksOf(shown).map((pairs, index) => {
    const stage = reported.withoutTraceback(shown.logged.stages[index])
    const tasks = pairs.map((pair): Task => {
      const task = reported.withCounts(pair)
      const times = others.flatMap((pass) => pass[index]?.get(task.partition) ?? []).map(workMsOf)
      const leastWorkMs =
        times.length > 1 ? Number(times.reduce((a, b) => Math.min(a, b)).toFixed(3)) : undefined
      const twin = inspected[index]?.get(task.partition)
      if (!twin) return { ...task, leastWorkMs }
      const { hotKey, keyedRecords = 0 } = twin.reports.find((report) => report.hotKey) ?? {}
      const records = task.records && { ...task.records, in: Math.max(task.records.in, keyedRecords) }
      return {
        ...task,
        records,
        leastWorkMs,
        hotKey,
        held: reported.withCounts(twin).held,
        peakPythonHeapBytes: reported.peakOf(twin),
      }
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

function aboutSpark(
  pass: SparkPass | undefined,
  { name }: JobFacts,
): Pick<Run, 'spark' | 'python' | 'cores'> {
  return {
    cores: pass?.logged.cores,
    spark: { settings: {}, sqlPlans: [], ...pass?.logged.spark, log: name, ended: true, source: 'job' },
    python: pass && {
      operators: pass.operators,
      builtin: (pass.isDataFrame && pass.reports.length === 0 && !isUnfinished(pass)) || undefined,
      sharedSetups: reported.total(pass.reports, ({ sharedSetups }) => sharedSetups) || undefined,
    },
  }
}

type Measured = ReturnType<VariantRunner['toRun']>

function unfinishedRun({ unfinished, inspection, diagnosis }: Passes<AnsweredPass>, job: JobFacts): Measured {
  const pass = unfinished?.spark
  const error = diagnosis?.error?.emptyPartition ? diagnosis.error : unfinished?.error
  const read = pass ? recordsRead(pass) : 0
  const stages = pass ? stagesOf(pass) : []
  const atLeast = stages.some(({ tasks }) => tasks.some(({ status }) => status !== 'ok')) || undefined
  const fraction = Math.min(1, read / (job.rows || 1))
  const hasPace = pass && !error && !atLeast && stages.length === 1 && fraction > 0 && fraction < 1
  return {
    ...jobEvidence(INSPECTED, false, false),
    error,
    failures: failuresOf(error),
    signs: reported.misusesOf(pass?.reports ?? [], pass?.failure),
    progress: {
      elapsedMs: Math.round(pass?.elapsedMs ?? 0),
      records: { in: read, out: reported.total(pass?.reports ?? [], ({ recordsOut }) => recordsOut) },
      ...(pass ? countsOf(pass) : { setups: 0, teardowns: 0 }),
      atLeast,
      fraction,
      projectedMs: hasPace ? Math.round(pass.elapsedMs / fraction) : undefined,
    },
    ...memoryOf(pass?.reports.some(({ memory }) => memory) ? pass : inspection?.spark),
    ...aboutSpark(pass, job),
    stages,
  }
}

export function assembleRun(passes: Passes<AnsweredPass>, job: JobFacts): Measured {
  const [shown, inspection] = [passes.shown?.spark, passes.inspection?.spark]
  if (!shown) return unfinishedRun(passes, job)
  const answers = (some: AnsweredPass[]): SparkPass[] => some.flatMap(({ spark }) => spark ?? [])
  const out = shown.recordsOut ?? inspection?.recordsOut
  // A query reads the dataset inside the JVM, where the probe cannot count.
  const read = shown.isDataFrame ? job.rows : recordsRead(shown)
  const stages = stagesOf(shown, inspection, answers(passes.finished))
  const tallies = inspection?.reports
    .flatMap(({ sites }) => sites)
    .map((tally) => ({
      ...tally,
      step: undefined,
      place: tally.place ?? (tally.call === JOB_SETUP ? job.setupPlace : undefined),
    }))
  const { evidence = [], unseen } = jobEvidence(INSPECTED, true, Boolean(inspection))
  const groups = shown.operators.includes('groupByKey')
  return {
    evidence: groups ? evidence : [...evidence, 'grouping'],
    unseen: groups
      ? {
          ...unseen,
          grouping: 'PySpark hides what each step gives, so only a variant that combines first can show it.',
        }
      : unseen,
    records: out === undefined ? undefined : { in: read, out },
    ...countsOf(shown),
    sites: tallies && withShownTimes(sitesOf(tallies), stages),
    signs: reported.misusesOf(inspection?.reports ?? []),
    shuffledRecords: shuffledRecordsOf(shown),
    shuffledBytes: shown.logged.shuffledBytes,
    accumulators: shown.accumulators.length > 0 ? shown.accumulators : undefined,
    functionSamples: answers(passes.sampled).map((pass) =>
      Number(sum(tasksOf(pass).flat().map(reported.pythonMsOf)).toFixed(3)),
    ),
    ...memoryOf(inspection),
    order: inspection && reported.orderOf(tasksOf(inspection).flat()),
    ...aboutSpark(shown, job),
    stages,
  }
}
