// The figures of a comparison, as the page words them.
import { dateOf, isApplication, taskMsOf, tasksOf } from '../../../engine/analysis/run-totals.ts'
import type { Comparison, Verdict } from '../../../engine/model/comparison.ts'
import { describePartitions, describeWorkers } from '../../../engine/model/partitioning.ts'
import type { Run } from '../../../engine/model/run.ts'
import { countOf, formatBytes, formatCount, formatMs } from '../../../engine/model/units.ts'

export interface Figure {
  label: string
  /** Absent when it was not measured. */
  value?: string
  detail?: string
}

export interface Badge {
  text: string
  tone?: 'good' | 'warn' | 'danger'
}

export function formatMoment(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
}

function shuffleFigure({ shuffledRecords, shuffledBytes }: Run): Figure {
  return {
    label: 'Shuffled',
    value: shuffledRecords === undefined ? undefined : formatCount(shuffledRecords),
    detail: shuffledBytes === undefined ? undefined : `records, ${formatBytes(shuffledBytes)}`,
  }
}

/** An accumulator may hold a fraction, and rounding it would show another number than the job's. */
export function accumulatorFigures({ accumulators = [] }: Run): Figure[] {
  return accumulators.map(({ name, value }) => ({
    label: name,
    value: value.toLocaleString('en-US', { maximumSignificantDigits: Number.isInteger(value) ? 21 : 15 }),
  }))
}

function memoryFigure(label: string, bytes: number | undefined): Figure {
  return bytes === undefined ? { label } : { label, value: formatBytes(bytes), detail: 'in one task' }
}

function applicationFigures(run: Run): Figure[] {
  const hasTaskTimes = tasksOf(run).some((task) => !task.spark?.unmeasured)
  const { wallMs, stages, spark } = run
  const cores = spark?.cores === undefined ? undefined : `on ${countOf(spark.cores, 'core')}`
  return [
    { label: 'Time', value: wallMs && formatMs(wallMs.median), detail: 'with a job running' },
    {
      label: 'Tasks',
      value: formatCount(tasksOf(run).length),
      detail: `in ${countOf(stages.length, 'stage')}`,
    },
    ...(run.python || run.spark?.jvm
      ? [
          run.setups === undefined
            ? { label: 'Connections', value: 'not counted' }
            : { label: 'Connections', value: formatCount(run.setups), detail: 'opened by tasks' },
          run.python
            ? memoryFigure('Peak Python memory', run.peakPythonResidentBytes)
            : memoryFigure('Held in collections', run.peakLiveHeapBytes),
        ]
      : [
          { label: 'Task time', value: hasTaskTimes ? formatMs(taskMsOf(run)) : undefined, detail: cores },
          shuffleFigure(run),
        ]),
  ]
}

/** Every one of `runs` gets the same figures, so that they line up. */
export function keyFigures(run: Run, runs: Run[]): Figure[] {
  if (isApplication(run)) return applicationFigures(run)
  const { wallMs, setups, teardowns, records } = run
  const anyShuffles = runs.some(
    (other) => other.shuffledRecords || other.plan?.edges.some(({ kind }) => kind === 'shuffle'),
  )
  const passes = wallMs?.samples.length ?? 0
  return [
    {
      label: 'Time',
      value: wallMs && formatMs(wallMs.median),
      detail:
        wallMs && (passes === 1 ? `one ${wallMs.from ?? 'timed'} pass` : `median of ${formatCount(passes)}`),
    },
    {
      label: 'Setups',
      value: setups === undefined ? undefined : formatCount(setups),
      detail: teardowns === undefined ? undefined : `${formatCount(teardowns)} closed`,
    },
    run.spark && !run.spark.jvm
      ? memoryFigure('Peak Python heap', run.peakPythonHeapBytes)
      : memoryFigure(run.spark ? 'Held in collections' : 'Peak live heap', run.peakLiveHeapBytes),
    {
      label: 'Records out',
      value: records && formatCount(records.out),
      detail: records && `${formatCount(records.in)} in`,
    },
    ...(anyShuffles ? [shuffleFigure(run)] : []),
  ]
}

export function progressSentence({ status, progress }: Run): string | undefined {
  const ending = status === 'failed' ? 'Failed' : progress?.cancelled ? 'Cancelled' : 'Out of budget'
  if (!progress) return status === 'stopped' ? 'Stopped before any pass finished.' : undefined
  const { elapsedMs, records, setups } = progress
  const counts = `${countOf(records.in, 'record')} in, ${formatCount(records.out)} out, ${countOf(setups, 'setup')}`
  return `${ending} ${formatMs(elapsedMs)} into a pass: ${progress.atLeast ? 'at least ' : ''}${counts}.`
}

const TIME_BADGES: Record<Verdict['time'], Badge> = {
  faster: { text: 'faster', tone: 'good' },
  slower: { text: 'slower', tone: 'warn' },
  same: { text: 'same time' },
  unclear: { text: 'time unclear' },
}

const OUTPUT_BADGES: Record<Verdict['output'], Badge> = {
  identical: { text: 'identical output', tone: 'good' },
  reordered: { text: 'reordered output', tone: 'warn' },
  different: { text: 'different output', tone: 'danger' },
  unknown: { text: 'output unknown' },
}

export function verdictBadges({ time, output }: Pick<Verdict, 'time' | 'output'>): Badge[] {
  // A quicker way to another answer is no gain, so it is not shown as one.
  return [
    output === 'different' ? { text: TIME_BADGES[time].text } : TIME_BADGES[time],
    OUTPUT_BADGES[output],
  ]
}

export function badgesOf(run: Run, verdicts: Verdict[]): Badge[] {
  if (run.status !== 'ok')
    return [
      {
        text: run.progress?.cancelled ? 'cancelled' : run.status,
        tone: run.status === 'failed' ? 'danger' : 'warn',
      },
    ]
  const verdict = verdicts.find(({ variant }) => variant === run.variant)
  if (!verdict) return verdicts.length > 0 ? [{ text: 'baseline' }] : []
  return verdictBadges(verdict)
}

export function contextLine({ job, dataset, settings, runs, origins, createdAt }: Comparison): string {
  if (origins) return `Runs from the history, compared on ${formatMoment(createdAt)}`
  return [
    ...new Set([
      ...runs.map(({ spark }) => spark && `${spark.log}${spark.version ? ` (Spark ${spark.version})` : ''}`),
      !runs[0]?.spark && job?.name,
    ]),
    dataset?.path && dataset.name,
    dataset && countOf(dataset.rows, 'record'),
    settings && describePartitions(settings.partitions, settings.partitionBy),
    settings && describeWorkers(settings),
    settings?.heapLimitMb && `${formatCount(settings.heapLimitMb)} MB heap limit`,
    ...new Set(runs.map((run) => formatMoment(dateOf(run, createdAt)))),
  ]
    .filter(Boolean)
    .join(' · ')
}

export function machineLine({ machine }: Comparison): string | undefined {
  if (!machine) return undefined
  const { cpu, cores, memoryBytes, platform, runtime } = machine
  return `Measured on ${cpu}, ${countOf(cores, 'core')}, ${formatBytes(memoryBytes)}, ${platform}, ${runtime}.`
}
