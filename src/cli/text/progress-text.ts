import type { Progress } from '../../../engine/model/progress.ts'
import { countOf, formatPercent } from '../../../engine/model/units.ts'

export function describeProgress(progress: Progress): string {
  if (progress.phase === 'starting') return `Starting ${progress.name}`
  if (progress.phase === 'loading') {
    const share = progress.fraction === undefined ? '' : `, ${formatPercent(progress.fraction)}`
    return `Reading ${progress.name}: ${countOf(progress.rows, progress.unit ?? 'row')}${share}`
  }
  if (progress.pass === 'only')
    return `Running ${progress.variant}: ${formatPercent(progress.fraction)} of its stage`
  const pass = progress.pass === 'timed' ? `timed pass ${progress.repeat + 1}` : `${progress.pass} pass`
  const point = progress.point ? `Setting ${progress.point.index + 1} of ${progress.point.count}. ` : ''
  return `${point}Running ${progress.variant}: ${pass}, ${formatPercent(progress.fraction)}`
}
