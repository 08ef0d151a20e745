// How far a time can be trusted: its samples, the noise band, and what is known of a pass that never ended.
import { NOISE_BAND, NOISE_FLOOR_MS } from '../../../engine/analysis/speedup.ts'
import type { Verdict } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'
import { formatMs, formatPercent, formatRatio } from '../../../engine/model/units.ts'
import type { Figure } from './wording.ts'

export const NOISE_NOTE = `“Same time” means that the whole 95% interval is within ${formatPercent(NOISE_BAND)} or ${formatMs(NOISE_FLOOR_MS)}, whichever is more.`

const MAX_LISTED = 40

export interface SampleStrip {
  least: string
  most: string
  /** From 0 at the quickest pass to 1 at the slowest. */
  places: number[]
  median: number
  text: string
}

export function sampleStrip({ wallMs }: Run): SampleStrip | undefined {
  if (!wallMs || wallMs.samples.length < 2) return undefined
  const { samples, median } = wallMs
  const [least, most] = [Math.min(...samples), Math.max(...samples)]
  const placeOf = (ms: number): number => (most === least ? 0.5 : (ms - least) / (most - least))
  const listed = samples.slice(0, MAX_LISTED).map(formatMs).join(', ')
  return {
    least: formatMs(least),
    most: formatMs(most),
    places: [...new Set(samples.map((ms) => Number(placeOf(ms).toFixed(2))))],
    median: placeOf(median),
    text: `Timed passes, in order: ${listed}${samples.length > MAX_LISTED ? '…' : ''}`,
  }
}

/** The strongest bound that a verdict puts on a stopped run. */
function boundOf({ variant: name }: Run, verdicts: Verdict[]): Figure[] {
  const [bound] = verdicts
    .flatMap(({ baseline, variant, time, speedup: { low, high } }) => {
      if (baseline === name && time === 'faster' && low) return { ratio: low, other: variant }
      return variant === name && time === 'slower' && high ? { ratio: 1 / high, other: baseline } : []
    })
    .sort((a, b) => b.ratio - a.ratio)
  return bound
    ? [{ label: 'Slower by', value: `≥ ${formatRatio(bound.ratio)}`, detail: `than ${bound.other}` }]
    : []
}

export function stoppedFigures(run: Run, verdicts: Verdict[]): Figure[] {
  if (run.status !== 'stopped' || !run.progress?.elapsedMs) return []
  const { fraction, projectedMs } = run.progress
  const figures: Figure[] = []
  if (fraction !== undefined) {
    const value = fraction < 0.005 ? '< 1%' : formatPercent(Math.min(fraction, 0.99))
    figures.push({ label: 'Done', value, detail: 'of one pass' })
  }
  figures.push(...boundOf(run, verdicts))
  if (projectedMs !== undefined) {
    figures.push({ label: 'Projected time', value: `≈ ${formatMs(projectedMs)}`, detail: 'not measured' })
  }
  return figures
}
