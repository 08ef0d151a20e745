import type { Analysis } from '../analysis/analyse.ts'
import { ranked } from '../analysis/findings/list.ts'
import { bestOf, describePoint, sweepPointOf } from '../analysis/sweep.ts'
import type { Point, Session, Setting } from '../measuring/backend.ts'
import { measure } from '../measuring/measure.ts'
import { partitionDependence } from '../measuring/partition-dependence.ts'
import type { Comparison } from '../model/comparison.ts'
import { Cancelled, InputError } from '../model/errors.ts'
import type { Finding } from '../model/finding.ts'
import { DEFAULTS } from '../model/request-limits.ts'
import type { SweepRequest } from '../model/request.ts'
import type { RunObserver, Runtime } from '../processes/runtime.ts'
import { withSession } from './compare.ts'
import { jobComparison, type Measured, nothingRan } from './document.ts'

const MAX_POINTS = 200

interface Visit {
  /** Its place among the planned points. */
  index: number
  session: Session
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

const unlessCancelled = (error: unknown): undefined => {
  if (!(error instanceof Cancelled)) throw error
}

/** Measures every point, in one session for each number of workers if the backend cannot change that. */
async function visitAll(
  planned: Partial<Point>[],
  request: SweepRequest,
  runtime: Runtime,
  observer: RunObserver,
): Promise<{ visits: Visit[]; dependence: Finding[] }> {
  const [visits, dependence]: [Visit[], Finding[]] = [[], []]
  let pending = [...planned.keys()]
  while (pending.length > 0 && !observer.signal?.aborted) {
    const { workers = request.workers } = planned[pending[0]]
    const { length: before } = visits
    await withSession({ ...request, workers }, runtime, observer, async (session) => {
      const due = pending.filter(
        (index) => !session.traits.hasFixedWorkers || (planned[index].workers ?? workers) === workers,
      )
      pending = pending.filter((index) => !due.includes(index))
      for (const index of due) {
        const point = { index: visits.length, count: planned.length }
        const onProgress: RunObserver['onProgress'] = (progress) =>
          observer.onProgress?.(progress.phase === 'running' ? { ...progress, point } : progress)
        const setting = await session.at(planned[index])
        if (observer.signal?.aborted) break
        const analysis = await measure(session, setting, { ...observer, onProgress }, visits.length === 0)
        if (!observer.signal?.aborted || !nothingRan(analysis))
          visits.push({ index, session, setting, analysis })
      }
      for (const index of before === 0 ? session.variants.keys() : []) {
        const measured = visits.map(({ setting, analysis }) => ({ setting, run: analysis.runs[index] }))
        dependence.push(...(await partitionDependence(index, measured, session, observer)))
      }
    }).catch(unlessCancelled)
  }
  if (visits.length === 0) throw new Cancelled()
  return { visits: visits.sort((a, b) => a.index - b.index), dependence }
}

/** The best visit's analysis, with what the other visits add to it. */
function summarise(visits: Visit[], dependence: Finding[], plannedCount: number): Measured {
  const points = visits.map(({ setting, analysis }) =>
    sweepPointOf(setting.settings, analysis.runs, analysis.verdicts),
  )
  const best = bestOf(points)
  const shown = visits[best?.point ?? 0]
  const warnings = [...shown.analysis.warnings]
  if (visits.length < plannedCount)
    warnings.push(`The sweep was cancelled after ${visits.length} of its ${plannedCount} settings.`)
  for (const point of points.filter((_, index) => visits[index] !== shown)) {
    for (const { variant, output } of point.runs) {
      if (output === 'different')
        warnings.push(
          `With ${describePoint(point, points)}, ${variant} gives different output from the baseline.`,
        )
    }
  }
  const differs = shown.analysis.verdicts.some(({ output }) => output === 'different')
  const moved = dependence
    .filter(({ severity }) => severity === 'wrong')
    .map(({ variant }) => `The output of ${variant} depends on the number of partitions.`)
  const summary = [...moved, ...(differs || !best ? [shown.analysis.summary] : []), best?.message ?? '']
    .join(' ')
    .trim()
  const findings = ranked([...dependence, ...shown.analysis.findings], shown.analysis.runs)
  const variesPartitions = points.some(({ partitions }) => partitions !== points[0].partitions)
  const notChecked = shown.analysis.notChecked?.filter(
    ({ code }) => code !== 'depends-on-partitioning' || !variesPartitions,
  )
  return {
    session: shown.session,
    settings: shown.setting.settings,
    analysis: { ...shown.analysis, summary, findings, notChecked, warnings },
    sweep: { points, best },
  }
}

/** A comparison at each of several settings. The result is that of the best, with the others in `sweep`. */
export async function sweep(
  request: SweepRequest,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<Comparison> {
  const createdAt = new Date()
  const planned = pointsOf(request)
  const fixed = { ...request, repeats: request.repeats ?? DEFAULTS.sweepRepeats }
  const { visits, dependence } = await visitAll(planned, fixed, runtime, observer)
  return jobComparison(summarise(visits, dependence, planned.length), createdAt, request)
}
