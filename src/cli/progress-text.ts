import type { Progress } from '../../engine/model/progress.ts'
import { countOf, formatPercent } from '../../engine/model/units.ts'

export function describeProgress(progress: Progress): string {
  if (progress.phase === 'loading') {
    const share = progress.fraction === undefined ? '' : `, ${formatPercent(progress.fraction)}`
    return `Reading ${progress.name}: ${countOf(progress.rows, progress.unit ?? 'row')}${share}`
  }
  const pass = progress.pass === 'timed' ? `timed pass ${progress.repeat + 1}` : `${progress.pass} pass`
  const point = progress.point ? `Setting ${progress.point.index + 1} of ${progress.point.count}. ` : ''
  return `${point}Running ${progress.variant}: ${pass}, ${formatPercent(progress.fraction)}`
}
