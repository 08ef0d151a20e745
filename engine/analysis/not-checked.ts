import type { Comparison } from '../model/comparison.ts'
import { listOf } from '../model/units.ts'

/** More codes than this share a reason only when next to nothing was checked. */
const MAX_NAMED = 12

/** What could not be checked, as a sentence for each reason. Runs are named only where the reason does not hold for all. */
export function notCheckedLines({
  notChecked = [],
  runs,
}: Pick<Comparison, 'notChecked' | 'runs'>): string[] {
  return [...new Set(notChecked.map(({ reason }) => reason))].map((reason) => {
    const own = notChecked.filter((entry) => entry.reason === reason)
    const [codes, variants] = (['code', 'variant'] as const).map((key) => [
      ...new Set(own.map((entry) => entry[key])),
    ])
    return `${codes.length > MAX_NAMED ? `${codes.length} kinds of fault` : listOf(codes)}${variants.length < runs.length ? `, in ${listOf(variants)}` : ''}. ${reason}`
  })
}
