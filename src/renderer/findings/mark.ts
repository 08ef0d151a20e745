// The place in the charts that a finding points at.
import type { Finding } from '../../../engine/model/finding.ts'
import type { Run } from '../../../engine/model/run.ts'
import { formatCount } from '../../../engine/model/units.ts'

export type Mark = NonNullable<Finding['chart']> & { variant: string; label: string; place?: string }

export function markOf({ chart, variant, title, code, place }: Finding, runs: Run[]): Mark | undefined {
  if (!chart) return undefined
  const stages = runs.find((run) => run.variant === variant)?.stages.length ?? 0
  const where = [
    chart.partition !== undefined && `partition ${formatCount(chart.partition)}`,
    chart.stage !== undefined && stages > 1 && `stage ${chart.stage}`,
  ]
    .filter(Boolean)
    .join(' of ')
  return {
    ...chart,
    variant,
    place: chart.row === 'source' ? place : undefined,
    label: `${title ?? code}${where && `: ${where}`}`,
  }
}
