import type { Verdict } from '../../model/comparison.ts'
import type { Run } from '../../model/run.ts'
import { countOf, formatBytes, formatCount } from '../../model/units.ts'
import { operatorsOf } from '../run-totals.ts'
import { atPlace, type Rule, type Observation } from './rule.ts'

/** Combining must at least halve the shuffle, and the groups must shrink by as much. */
const WORTHWHILE = 2

/** Where no plan says what each step gives, the evidence is another variant with the same records and a smaller shuffle. */
function besideTwin(run: Run, runs: Run[], verdicts: Verdict[]): Observation | undefined {
  const matchesBaseline = (other: Run): boolean =>
    other === runs[0] ||
    verdicts.some(
      ({ variant, output }) => variant === other.variant && ['identical', 'reordered'].includes(output),
    )
  const { shuffledBytes: shuffled = 0 } = run
  const twin = runs.find(
    (other) => other.shuffledBytes && other.shuffledBytes * WORTHWHILE <= shuffled && matchesBaseline(other),
  )
  if (!twin?.shuffledBytes || !matchesBaseline(run) || !operatorsOf(run).includes('groupByKey'))
    return undefined
  return {
    message: `groupByKey shuffles ${formatBytes(shuffled)} in ${run.variant}, where ${twin.variant} gives the same records from a shuffle of ${formatBytes(twin.shuffledBytes)}.`,
    evidence: { shuffledBytes: shuffled, combinedBytes: twin.shuffledBytes },
    chart: { row: 'tasks' },
  }
}

export const combineBeforeShuffle: Rule = {
  code: 'combine-before-shuffle',
  title: 'Values are shuffled only to be reduced',
  severity: 'slow',
  needs: ['grouping'],
  check(run, { runs, verdicts }) {
    const { variant, plan } = run
    if (!plan) return besideTwin(run, runs, verdicts)
    for (const { kind, from, to, records: shuffled = 0 } of plan.edges) {
      const { operator, stage, place, records: keys = 0, characters = 0 } = plan.steps[to]
      if (kind !== 'shuffle' || operator !== 'groupByKey' || keys === 0) continue
      const combined = keys * plan.steps[from].partitions
      // A filter also leaves fewer values, but of fewer keys.
      const reduced = plan.steps.find(
        (step) =>
          step.stage === stage &&
          step.records === keys &&
          step.calls &&
          (step.characters ?? Infinity) * WORTHWHILE <= characters,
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
