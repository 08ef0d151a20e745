import { formatMs, formatPercent } from '../../model/units.ts'
import { hasEvidence, taskMsOf, tasksOf } from '../run-totals.ts'
import { sum } from '../statistics.ts'
import type { Rule } from './rule.ts'

const HIGH_SHARE = 0.25
/** Less could be one unlucky pause. */
const MIN_MS = 40
/** A JVM that has just started pauses for this long while its heap grows. */
const MIN_MS_IN_ONE_PASS = 1000

export const gcPressure: Rule = {
  code: 'gc-pressure',
  title: 'Much of the time goes into collecting garbage',
  severity: 'slow',
  needs: ['tasks'],
  check(run) {
    const gcMs = sum(tasksOf(run).map(({ gcMs = 0 }) => gcMs))
    const taskMs = taskMsOf(run)
    const leastMs = hasEvidence(run, 'passes') ? MIN_MS : MIN_MS_IN_ONE_PASS
    if (run.status !== 'ok' || gcMs < leastMs || gcMs < HIGH_SHARE * taskMs) return undefined
    return {
      message: `${run.variant} spends ${formatMs(gcMs)} of its tasks' ${formatMs(taskMs)} collecting garbage: ${formatPercent(gcMs / taskMs)}. Objects that outlive their record are what make collections slow, so keep fewer of them at a time.`,
      evidence: { gcMs, taskMs, share: gcMs / taskMs },
      chart: { row: 'heap' },
      lostMs: gcMs,
    }
  },
  fix: {
    typescript: `// A small batch at a time, let go before the next is read
rdd.mapPartitions((rows) => rows.grouped(1000).flatMap(convertAll))`,
    pyspark: `def in_batches(rows):
    while batch := list(itertools.islice(rows, 1000)):
        yield from convert_all(batch)

rdd.mapPartitions(lambda rows: in_batches(iter(rows)))`,
    scala: 'rdd.mapPartitions(rows => rows.grouped(1000).flatMap(convertAll))',
  },
}
