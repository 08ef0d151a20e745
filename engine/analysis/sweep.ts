import type { Verdict } from '../model/comparison.ts'
import type { Run } from '../model/run.ts'
import type { Sweep, SweepPoint } from '../model/sweep.ts'
import { countOf, formatCount, formatMs, formatRatio } from '../model/units.ts'

import { unpairedSpeedupOf } from './speedup.ts'

type Point = Omit<SweepPoint, 'runs'>

export function sweepPointOf(
  { partitions, workers, batchSize }: Point,
  runs: Run[],
  verdicts: Verdict[],
): SweepPoint {
  return {
    partitions,
    workers,
    batchSize,
    runs: runs.map(
      ({ variant, status, error, wallMs, setups, peakLiveHeapBytes, peakPythonHeapBytes }, index) => {
        const { time, output } = (verdicts[index - 1] as Verdict | undefined) ?? {}
        const timed =
          wallMs && wallMs.from !== 'inspection'
            ? { median: wallMs.median, samples: wallMs.samples }
            : undefined
        return {
          variant,
          status,
          error: error && { message: error.message },
          wallMs: timed,
          setups,
          peakLiveHeapBytes,
          peakPythonHeapBytes,
          time,
          output,
        }
      },
    ),
  }
}

/** Names only what the sweep varies. */
export function describePoint(point: Point, points: Point[]): string {
  const varies = (key: keyof Point): boolean => points.some((other) => other[key] !== point[key])
  const parts = [
    (varies('partitions') || points.length === 1) && countOf(point.partitions, 'partition'),
    varies('workers') && countOf(point.workers, 'worker'),
    varies('batchSize') && `batches of ${formatCount(point.batchSize)}`,
  ]
  return parts.filter(Boolean).join(', ')
}

export function bestOf(points: SweepPoint[]): Sweep['best'] {
  const everyRun = points.flatMap(({ runs }) => runs)
  const differing = everyRun.filter(({ output }) => output === 'different').map(({ variant }) => variant)
  const [best, ...others] = points
    .flatMap(({ runs }, point) =>
      runs.flatMap(({ variant, wallMs, output }) =>
        wallMs && !differing.includes(variant) ? { point, variant, output, ...wallMs } : [],
      ),
    )
    .sort((a, b) => a.median - b.median)
  if (!best) return undefined
  // The lowest of many noisy medians is partly luck, and the settings did not take turns.
  const isBeaten = (other: typeof best): boolean =>
    unpairedSpeedupOf({ ...other, setNoise: 0 }, { ...best, setNoise: 0 }).low > 1
  const slowest = others.findLast((other) => other.variant === best.variant && isBeaten(other))
  const range =
    slowest &&
    `, ${formatRatio(slowest.median / best.median)} faster than with ${describePoint(points[slowest.point], points)}`
  const close = others.filter((other) => !isBeaten(other)).length
  const doubt =
    close === 0
      ? ''
      : ` The passes cannot tell it from ${countOf(close, 'other run')}, so ${close === 1 ? 'that one' : 'those'} may be as good.`
  const unchecked = best.output === 'unknown' ? ' Its output could not be checked.' : ''
  const failures = everyRun.filter(
    ({ variant, status }) => variant === best.variant && status === 'failed',
  ).length
  const failed = failures > 0 ? ` It failed at ${countOf(failures, 'other setting')}.` : ''
  const message = `Best: ${best.variant} with ${describePoint(points[best.point], points)}, in ${formatMs(best.median)}${range ?? ''}.${unchecked}${failed}${doubt}`
  return { point: best.point, variant: best.variant, message }
}
