import type { Progress } from '../../engine/model/progress.ts'
import { countOf, formatPercent } from '../../engine/model/units.ts'

export function describeProgress(progress: Progress): string {
  if (progress.phase === 'loading') {
    const share = progress.fraction === undefined ? '' : `, ${formatPercent(progress.fraction)}`
    return `Reading ${progress.name}: ${countOf(progress.rows, 'row')}${share}`
  }
  const pass = progress.pass === 'timed' ? `timed pass ${progress.repeat + 1}` : `${progress.pass} pass`
  return `Running ${progress.variant}: ${pass}, ${formatPercent(progress.fraction)}`
}
