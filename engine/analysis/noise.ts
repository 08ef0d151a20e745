import type { Run } from '../model/run.ts'
import { formatPercent } from '../model/units.ts'
import { NOISE_FLOOR_MS } from './speedup.ts'
import { quantile } from './statistics.ts'

const MIN_SAMPLES = 4
/** The middle half of a run's passes spans more than this share of their median. */
const NOISY = 0.2

export function noiseWarning(runs: Run[]): string[] {
  const spreads = runs.flatMap(({ variant, wallMs }) => {
    if (!wallMs || wallMs.samples.length < MIN_SAMPLES) return []
    const spreadMs = quantile(wallMs.samples, 0.75) - quantile(wallMs.samples, 0.25)
    return spreadMs > 4 * NOISE_FLOOR_MS ? { variant, share: spreadMs / wallMs.median } : []
  })
  const [worst] = spreads.sort((a, b) => b.share - a.share)
  if (!worst || worst.share <= NOISY) return []
  return [
    `The machine is noisy, or the job's own time varies: the middle half of the passes of ${worst.variant} spans ${formatPercent(worst.share)} of their median. The intervals allow for that; closing other programs would narrow them.`,
  ]
}
