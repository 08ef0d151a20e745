// How much faster one variant is than another, and how sure the samples make that.
import type { Verdict } from '../model/comparison.ts'
import { type Interval, median, trimmedInterval } from './statistics.ts'

export interface Samples {
  samples: number[]
  /** Which set of workers ran each sample. */
  sets?: number[]
  /** The share by which one set of workers can be luckier than another. */
  setNoise?: number
}

export interface Speedup {
  estimate: number
  low: number
  high: number
}

/** Times within this share of each other are the same. */
export const NOISE_BAND = 0.05
/** So are times this close: handing out tasks costs about as much. */
export const NOISE_FLOOR_MS = 0.5
/** With this few sets of workers, their spread cannot be measured, so the interval allows for luck. */
const MIN_SETS = 3
/** V8's, which is what every run had before backends stated their own. */
const USUAL_SET_NOISE = 0.1
/** What one pair of passes is allowed to be off by. */
const SINGLE_PASS = Math.log(2)
/** What a machine's pace is allowed to have moved by between two comparisons. Their samples cannot show it. */
export const DRIFT = 1.15
const CLOSE_CALL = 1.5
const TIGHT = 1.04

function logRatioInterval(baseline: Samples, variant: Samples): Interval {
  const rounds = Math.min(baseline.samples.length, variant.samples.length)
  const ratios = Array.from({ length: rounds }, (_, i) => Math.log(baseline.samples[i] / variant.samples[i]))
  if (rounds === 1) return { centre: ratios[0], halfWidth: SINGLE_PASS }
  const pooled = trimmedInterval(ratios)
  // With two or three pairs, t alone would call a hundredfold difference unclear.
  const range = Math.max(...ratios) - Math.min(...ratios)
  const halfWidth = Math.min(pooled.halfWidth, SINGLE_PASS + range / 2)
  const setOf = (round: number): number => baseline.sets?.[round] ?? 0
  const sets = [...new Set(ratios.map((_, round) => setOf(round)))]
  const luck = Math.log(1 + (baseline.setNoise ?? USUAL_SET_NOISE))
  if (sets.length < MIN_SETS) return { centre: pooled.centre, halfWidth: Math.hypot(halfWidth, luck) }
  const centres = sets.map((set) => median(ratios.filter((_, round) => setOf(round) === set)))
  const between = trimmedInterval(centres)
  return between.halfWidth > halfWidth ? between : { centre: pooled.centre, halfWidth }
}

/** The ratio of the medians, within a 95% interval on the ratios of passes that ran back to back. */
export function speedupOf(baseline: Samples, variant: Samples): Speedup {
  const estimate = median(baseline.samples) / median(variant.samples)
  const { centre, halfWidth } = logRatioInterval(baseline, variant)
  return {
    estimate,
    low: Math.min(estimate, Math.exp(centre - halfWidth)),
    high: Math.max(estimate, Math.exp(centre + halfWidth)),
  }
}

/** One run's own time, in logarithms: its ratio to passes that each took exactly 1. */
export function logTimeInterval(own: Samples): Interval {
  return logRatioInterval(own, { samples: own.samples.map(() => 1) })
}

/** For runs that did not take turns. No pass has a partner, so each side's own uncertainty adds to the drift. */
export function unpairedSpeedupOf(baseline: Samples, variant: Samples): Speedup {
  const estimate = median(baseline.samples) / median(variant.samples)
  const [a, b] = [baseline, variant].map(logTimeInterval)
  const halfWidth = Math.hypot(a.halfWidth, b.halfWidth, Math.log(DRIFT))
  return {
    estimate,
    low: Math.min(estimate, Math.exp(a.centre - b.centre - halfWidth)),
    high: Math.max(estimate, Math.exp(a.centre - b.centre + halfWidth)),
  }
}

export function judgeTime(
  baseline: Samples,
  variant: Samples,
  { estimate, low, high } = speedupOf(baseline, variant),
): Verdict['time'] {
  const shorterMs = Math.min(median(baseline.samples), median(variant.samples))
  const band = 1 + Math.max(NOISE_BAND, NOISE_FLOOR_MS / shorterMs)
  if (low >= 1 / band && high <= band) return 'same'
  if (low > 1 && estimate > band) return 'faster'
  if (high < 1 && estimate < 1 / band) return 'slower'
  return 'unclear'
}

export function isCloseCall(ratio: number): boolean {
  return ratio < CLOSE_CALL && ratio > 1 / CLOSE_CALL
}

/**
 * Whether more passes would tell no more. Stopping as soon as a difference shows would find differences
 * that are not there, so it takes one that is clear of the whole noise band.
 */
export function isSettled(baseline: Samples, variant: Samples): boolean {
  const { estimate, low, high } = speedupOf(baseline, variant)
  const time = judgeTime(baseline, variant)
  if (time === 'same' || high / low <= TIGHT) return true
  if (time === 'unclear') return false
  if (!isCloseCall(estimate)) return high / low <= CLOSE_CALL
  const hasSeenLuck = baseline.setNoise === 0 || new Set(baseline.sets).size >= MIN_SETS
  return hasSeenLuck && (low > 1 + NOISE_BAND || high < 1 / (1 + NOISE_BAND))
}

/** Whether one variant's own time is known as closely as a settled ratio is. */
export function isSteady({ samples }: Samples): boolean {
  return samples.length < 2 || Math.exp(2 * trimmedInterval(samples.map(Math.log)).halfWidth) <= TIGHT
}
