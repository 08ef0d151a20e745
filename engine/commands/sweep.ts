import { dependsOnPartitioning } from '../analysis/findings/depends-on-partitioning.ts'
import { ranked } from '../analysis/findings/list.ts'
import { bestOf, describePoint, sweepPointOf } from '../analysis/sweep.ts'
import { isOnlyRounding, outputOf } from '../analysis/verdict.ts'
import type { Analysis } from '../analysis/analyse.ts'
import { comparisonOf, type Measured, nothingRan } from './compare.ts'
import { measure } from '../measuring/measure.ts'
import type { Comparison } from '../model/comparison.ts'
import { Cancelled, InputError } from '../model/errors.ts'
import { isPythonFile } from '../model/file-kinds.ts'
import type { Finding } from '../model/finding.ts'
import { DEFAULTS } from '../model/request-limits.ts'
import type { SweepRequest } from '../model/request.ts'
import { OutputChecker, type Subject } from '../backends/threads/output-checker.ts'
import { type Point, type PreparedJob, type Setting, withPreparedJob } from '../backends/threads/session.ts'
import type { Runtime, RunObserver } from '../processes/runtime.ts'

const MAX_POINTS = 200

interface Visit {
  setting: Setting
  analysis: Analysis
}

function pointsOf({ over, partitionBy }: SweepRequest): Partial<Point>[] {
  if (partitionBy?.kind === 'file' && over.partitions) {
    throw new InputError('Partitioning by file fixes the number of partitions, so a sweep cannot vary it.')
  }
  let points: Partial<Point>[] = [{}]
  for (const key of ['partitions', 'workers', 'batchSize'] as const) {
    const values = [...new Set(over[key])].sort((a, b) => a - b)
    if (points.length * values.length > MAX_POINTS) {
      throw new InputError(`A sweep can have at most ${MAX_POINTS} settings. Shorten its lists.`)
    }
    if (values.length > 0)
      points = points.flatMap((point) => values.map((value) => ({ ...point, [key]: value })))
  }
  return points
}

/** Whether one variant's answer moves with the partition count, and not with rounding or by chance. */
async function partitionDependence(
  variant: string,
  index: number,
  visits: Visit[],
  checker: OutputChecker,
): Promise<Finding[]> {
  const runOf = ({ analysis }: Visit): Analysis['runs'][number] => analysis.runs[index]
  const [first, ...others] = visits.filter((visit) => runOf(visit).fingerprint)
  const other = others.find((visit) => {
    const [a, b] = [first.setting.settings, visit.setting.settings]
    return (
      a.workers === b.workers &&
      a.batchSize === b.batchSize &&
      outputOf(runOf(first), runOf(visit)) === 'different'
    )
  })
  if (!other) return []
  const subjectOf = ({ setting }: Visit): Subject => ({
    spec: setting.specFor(variant),
    timeoutMs: setting.settings.budgetSeconds * 1000,
  })
  const [subject, records] = [subjectOf(first), runOf(first).records?.in ?? 0]
  const difference = await checker.difference(subject, subjectOf(other), records)
  const fromItself = isOnlyRounding(difference)
    ? undefined
    : await checker.difference(subject, subjectOf(first), records)
  await checker.close()
  if (isOnlyRounding(difference) || fromItself?.first) return []
  const [a, b] = [first, other].map((visit) => ({
    partitions: visit.setting.settings.partitions,
    run: runOf(visit),
  }))
  return [dependsOnPartitioning(a, b, difference)]
}

async function visitAll(
  points: Partial<Point>[],
  prepared: PreparedJob,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Visit[]> {
  const visits: Visit[] = []
  for (const [index, change] of points.entries()) {
    const point = { index, count: points.length }
    const onProgress: RunObserver['onProgress'] = (progress) =>
      observer.onProgress?.(progress.phase === 'running' ? { ...progress, point } : progress)
    const setting = await prepared
      .at(change)
      .catch((error) => (error instanceof Cancelled ? undefined : Promise.reject(error as Error)))
    if (!setting || observer.signal?.aborted) break
    const analysis = await measure(prepared, setting, runtime, {
      ...observer,
      onProgress,
      ...(index > 0 && { onJobOutput: undefined }),
    })
    if (!observer.signal?.aborted || !nothingRan(analysis)) visits.push({ setting, analysis })
  }
  if (visits.length === 0) throw new Cancelled()
  return visits
}

/** A comparison at each of several settings. The result is that of the best, with the others in `sweep`. */
export async function sweep(
  request: SweepRequest,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<Comparison> {
  const createdAt = new Date()
  if (isPythonFile(request.job))
    throw new InputError(
      'A sweep runs on threads, so it needs a TypeScript job. On Spark, compare one setting at a time.',
    )
  const planned = pointsOf(request)
  const fixed = { ...request, repeats: request.repeats ?? DEFAULTS.sweepRepeats }
  const measured = await withPreparedJob(fixed, runtime, observer, async (prepared): Promise<Measured> => {
    const visits = await visitAll(planned, prepared, runtime, observer)
    const points = visits.map(({ setting, analysis }) =>
      sweepPointOf(setting.settings, analysis.runs, analysis.verdicts),
    )
    const best = bestOf(points)
    const shown = visits[best?.point ?? 0]
    const dependence: Finding[] = []
    for (const [index, variant] of prepared.variants.entries()) {
      dependence.push(
        ...(await partitionDependence(variant, index, visits, new OutputChecker(runtime, observer))),
      )
    }
    const warnings = [...shown.analysis.warnings]
    if (visits.length < planned.length)
      warnings.push(`The sweep was cancelled after ${visits.length} of its ${planned.length} settings.`)
    for (const point of points.filter((_, index) => visits[index] !== shown)) {
      for (const { variant, output } of point.runs) {
        if (output === 'different')
          warnings.push(
            `With ${describePoint(point, points)}, ${variant} gives different output from the baseline.`,
          )
      }
    }
    const differs = shown.analysis.verdicts.some(({ output }) => output === 'different')
    const moved = dependence.map(
      ({ variant }) => `The output of ${variant} depends on the number of partitions.`,
    )
    const summary = [...moved, ...(differs || !best ? [shown.analysis.summary] : []), best?.message ?? '']
      .join(' ')
      .trim()
    const findings = ranked([...dependence, ...shown.analysis.findings])
    return {
      prepared,
      settings: shown.setting.settings,
      analysis: { ...shown.analysis, summary, findings, warnings },
      sweep: { points, best },
    }
  })
  return comparisonOf(measured, createdAt, request)
}
