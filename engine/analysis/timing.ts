// Which of two runs is faster, as a whole and inside the user's functions.
import type { Verdict } from '../model/comparison.ts'
import type { Run } from '../model/run.ts'
import { tasksOf } from './run-totals.ts'
import { judgeTime, speedupOf } from './speedup.ts'
import { sum } from './statistics.ts'

export type Timing = Pick<Verdict, 'time' | 'speedup'>

/** A stopped pass must have outlasted the other variant's slowest by this much to count as slower. */
const STOPPED_MARGIN = 1.25

/** The inspection pass's time is mostly its probes', so it is never compared. */
function timedSamples(run: Run): number[] | undefined {
  // So is that of an application that had not ended.
  if (run.spark && !run.spark.ended) return undefined
  return run.status === 'ok' && run.wallMs?.from !== 'inspection' ? run.wallMs?.samples : undefined
}

/** How many times longer the stopped run takes, at the least. */
function leastRatio(stopped: Run, finished: Run): number | undefined {
  const samples = timedSamples(finished)
  const elapsedMs = stopped.status === 'stopped' ? stopped.progress?.elapsedMs : undefined
  return samples && elapsedMs ? elapsedMs / Math.max(...samples) : undefined
}

export function timingOf(baseline: Run, variant: Run, estimate = speedupOf): Timing {
  if (baseline.wallMs && variant.wallMs && timedSamples(baseline) && timedSamples(variant)) {
    const speedup = estimate(baseline.wallMs, variant.wallMs)
    return { time: judgeTime(baseline.wallMs, variant.wallMs, speedup), speedup }
  }
  const [low, slower] = [leastRatio(baseline, variant), leastRatio(variant, baseline)]
  if (low) return { time: low > STOPPED_MARGIN ? 'faster' : 'unclear', speedup: { low } }
  if (slower) return { time: slower > STOPPED_MARGIN ? 'slower' : 'unclear', speedup: { high: 1 / slower } }
  return { time: 'unclear', speedup: {} }
}

/** The share of its tasks' spans that does not grow with their records. */
function fixedShareOf(run: Run): number {
  const tasks = tasksOf(run)
  return (
    sum(tasks.map(({ fixedMs = 0 }) => fixedMs)) /
    (sum(tasks.map(({ startMs, endMs }) => endMs - startMs)) || 1)
  )
}

/** The verdict on the time inside the user's functions. Absent unless fixed costs are most of a pass. */
export function inFunctionOf(baseline: Run, variant: Run): Verdict['inFunction'] {
  const fixedShare = Math.max(fixedShareOf(baseline), fixedShareOf(variant))
  const [a, b] = [baseline, variant].map((run) => {
    const samples = timedSamples(run) && run.wallMs?.functionSamples
    return samples?.every((ms) => ms > 0) ? { ...run.wallMs, samples } : undefined
  })
  if (!a || !b || fixedShare <= 0.5) return undefined
  const speedup = speedupOf(a, b)
  return { time: judgeTime(a, b, speedup), speedup, fixedShare }
}
