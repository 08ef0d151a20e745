import type { Verdict } from '../model/comparison.ts'
import type { Run } from '../model/run.ts'
import { countOf, formatMs } from '../model/units.ts'
import { setupCostMsOf, workMsOf } from './run-totals.ts'

/** Less than this is left by rounding, and was not measured. */
const NANOSECOND_MS = 1e-6

/**
 * Where two runs with different numbers of setups would tie. A run's task time is taken as its setups times
 * their cost, plus its other work, which stays as measured.
 */
export function breakEvenOf(a: Run, b: Run): Verdict['breakEven'] {
  const [many, few] = (a.setups ?? 0) > (b.setups ?? 0) ? [a, b] : [b, a]
  const records = many.records?.in
  if (!many.setups || !few.setups || many.setups === few.setups || !records) return undefined
  if (many.wallMs?.from === 'inspection' || few.wallMs?.from === 'inspection') return undefined
  const measuredSetupMs = setupCostMsOf(many) / many.setups
  const extraWorkMs = workMsOf(few) - setupCostMsOf(few) - (workMsOf(many) - setupCostMsOf(many))
  const tieMs = extraWorkMs / (many.setups - few.setups)
  const setupMs = tieMs < NANOSECOND_MS ? 0 : tieMs
  const savedPerRecordMs = measuredSetupMs - extraWorkMs / records
  const tiesAtSize = many.setups === records && savedPerRecordMs > 0
  const recordsPerPartition = tiesAtSize
    ? Math.max(1, Math.ceil(setupCostMsOf(few) / few.setups / savedPerRecordMs))
    : undefined
  const cost =
    setupMs === 0 ? 'however cheap a setup is' : `once a setup costs more than ${formatMs(setupMs)}`
  const size =
    recordsPerPartition === undefined
      ? ''
      : `, on partitions of more than ${countOf(recordsPerPartition, 'record')}`
  const message = `Break-even, projected: ${few.variant} beats ${many.variant} ${cost} (here it costs ${formatMs(measuredSetupMs)})${size}.`
  return { setupMs, measuredSetupMs, recordsPerPartition, message }
}
