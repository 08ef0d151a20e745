import { countOf, formatCount } from '../../model/units.ts'
import { atPlace, type Rule } from './rule.ts'

/** Combining must at least halve the shuffle, and the groups must shrink by as much. */
const WORTHWHILE = 2

export const combineBeforeShuffle: Rule = {
  code: 'combine-before-shuffle',
  title: 'Values are shuffled only to be reduced',
  severity: 'slow',
  check({ variant, plan }) {
    for (const { kind, from, to, records: shuffled = 0 } of plan?.edges ?? []) {
      const { operator, stage, place, records: keys = 0, values = 0 } = plan?.steps[to] ?? {}
      if (!plan || kind !== 'shuffle' || operator !== 'groupByKey' || keys === 0) continue
      const combined = keys * plan.steps[from].partitions
      // A filter also leaves fewer values, but of fewer keys.
      const reduced = plan.steps.find(
        (step) =>
          step.stage === stage &&
          step.records === keys &&
          step.calls &&
          (step.values ?? Infinity) * WORTHWHILE <= values,
      )
      if (!reduced || shuffled < WORTHWHILE * combined) continue
      return {
        message: `groupByKey${atPlace(place)} shuffles ${countOf(shuffled, 'record')} of ${variant}, and ${reduced.operator} then reduces them to ${countOf(keys, 'result')}. If partial results can be merged, as sums and counts can, combining first shuffles at most ${formatCount(combined)}.`,
        evidence: { shuffled, keys, combined },
        chart: { row: 'plan', step: to },
        place,
      }
    }
    return undefined
  },
  fix: {
    typescript: 'pairs.reduceByKey((a, b) => a + b)',
    pyspark: 'pairs.reduceByKey(operator.add)',
    scala: 'pairs.reduceByKey(_ + _)',
  },
}
