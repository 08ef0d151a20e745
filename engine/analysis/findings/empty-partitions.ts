import { countOf, formatCount } from '../../model/units.ts'
import { hasEvidence, operatorsOf, workingStages } from '../run-totals.ts'
import { sum } from '../statistics.ts'
import { atPlace, type Observation, type Rule } from './rule.ts'

/** A real application has many small stages, and one spare task in those is not worth a word. */
const MIN_IN_AN_APPLICATION = 10

const COMBINING = ['reduceByKey', 'aggregateByKey', 'distinct']

const EMPTY_FIX = {
  typescript: `const first = rows.next()
if (first.done) return []`,
  pyspark: `first = next(rows, None)
if first is None:
    return`,
  scala: 'if (rows.hasNext) Iterator(rows.max) else Iterator.empty',
}

export const emptyPartitions: Rule = {
  code: 'empty-partitions',
  title: 'Many partitions are empty',
  severity: 'note',
  needs: ['tasks'],
  check(run): Observation | undefined {
    const { emptyPartition, partition, place } = run.error ?? {}
    if (emptyPartition && partition !== undefined) {
      return {
        message: `${run.variant} fails${atPlace(place)} because partition ${partition} is empty. A filter, a shuffle or a small input can leave any partition empty, so a partition function must allow for that.`,
        evidence: { partition },
        chart: { row: 'tasks', partition },
        place,
        fix: EMPTY_FIX,
      }
    }
    for (const { id: stage, tasks } of workingStages(run)) {
      const empty = tasks.filter(({ records, unread }) => records?.in === 0 && !unread)
      const setups = sum(empty.map((task) => task.setups ?? 0))
      // Spark counts no records for a stage that makes its own, or reads them from a cache.
      if (
        !hasEvidence(run, 'passes') &&
        (empty.length === tasks.length || empty.length < MIN_IN_AN_APPLICATION)
      )
        continue
      // Combining a few keys always leaves partitions empty, which matters only if each pays a setup.
      const first = run.plan?.steps.find((step) => step.stage === stage)
      const operators = run.plan ? [first?.operator ?? ''] : stage > 0 ? operatorsOf(run) : []
      if (setups === 0 && operators.some((operator) => COMBINING.includes(operator))) continue
      if (empty.length === 0 || empty.length < tasks.length * (setups > 0 ? 0.25 : 0.5)) continue
      const waste = setups > 0 ? `, and these made ${countOf(setups, 'setup')} for nothing` : ''
      return {
        message: `${formatCount(empty.length)} of the ${countOf(tasks.length, 'partition')}${run.stages.length > 1 ? ` in stage ${stage}` : ''} of ${run.variant} have no records. Each still costs a task${waste}.`,
        evidence: { empty: empty.length, partitions: tasks.length, setups },
        chart: { row: 'tasks', stage, partition: empty[0].partition },
        lostMs: sum(empty.map(({ runMs }) => runMs)),
      }
    }
    return undefined
  },
  fix: {
    typescript: 'rdd.coalesce(2).mapPartitions(lookUpAll)',
    pyspark: 'rdd.coalesce(2).mapPartitions(look_up_all)',
    scala: 'rdd.coalesce(2).mapPartitions(rows => if (rows.hasNext) lookUpAll(rows) else Iterator.empty)',
  },
}
