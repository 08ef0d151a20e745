// The lists of a sweep, as the user types them.
import { LIMITS } from '../../../engine/model/request-limits.ts'
import type { SweepRequest } from '../../../engine/model/request.ts'
import { formatCount } from '../../../engine/model/units.ts'

export type Swept = keyof SweepRequest['over']

export const SWEPT_LABELS: Record<Swept, string> = {
  partitions: 'Partitions',
  workers: 'Workers',
  batchSize: 'Batch size',
}
export const SWEPT = Object.keys(SWEPT_LABELS) as Swept[]

export type SweepPlan = { over: SweepRequest['over']; settings: number } | { problem: string }

export function planSweep(lists: Record<Swept, string>): SweepPlan {
  const over: SweepRequest['over'] = {}
  let settings = 1
  for (const key of SWEPT) {
    const words = lists[key].split(/[\s,]+/).filter(Boolean)
    // A leading zero is what "1,000" leaves, which would otherwise read as two values.
    const bad = words.find((word) => !/^[1-9]\d*$/.test(word) || Number(word) > LIMITS[key])
    if (bad) {
      const range = `a whole number from 1 to ${formatCount(LIMITS[key])}`
      return { problem: `${SWEPT_LABELS[key]}: “${bad}” is not ${range}. Write a list such as 2, 8, 1000.` }
    }
    if (words.length === 0) continue
    over[key] = [...new Set(words.map(Number))]
    settings *= over[key].length
  }
  return settings < 2 ? { problem: 'Give at least one list of two or more values.' } : { over, settings }
}
