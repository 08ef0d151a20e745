import type { Finding } from '../../model/finding.ts'
import type { OutputDifference } from '../../model/output-difference.ts'
import type { Run } from '../../model/run.ts'
import { countOf, formatCount } from '../../model/units.ts'
import { type Advice, findingOf } from './rule.ts'

export const PARTITION_DEPENDENCE: Advice = {
  code: 'depends-on-partitioning',
  title: 'The answer depends on the number of partitions',
  severity: 'wrong',
  fix: {
    typescript: `// State kept in mapPartitions starts anew in each partition. Keep it by key.
rdd.map((row) => [row.customer, row.amount]).reduceByKey((a, b) => a + b)`,
    pyspark: `# State kept in mapPartitions starts anew in each partition. Keep it by key.
rdd.map(lambda row: (row["customer"], row["amount"])).reduceByKey(operator.add)`,
    scala: `// State kept in mapPartitions starts anew in each partition. Keep it by key.
rdd.map(row => (row.customer, row.amount)).reduceByKey(_ + _)`,
  },
}

interface RunAt {
  partitions: number
  run: Run
}

/** For one variant whose output differs between two settings of a sweep. */
export function dependsOnPartitioning(a: RunAt, b: RunAt, difference: OutputDifference | undefined): Finding {
  const [records, otherRecords] = [a, b].map(({ run }) => run.records?.out ?? 0)
  const differing = difference?.onlyInVariant
  const detail = differing
    ? `, of which ${formatCount(differing)} are not among the former`
    : ', and they are not the same'
  return findingOf(PARTITION_DEPENDENCE, a.run, {
    message: `${a.run.variant} gives ${countOf(records, 'record')} in ${countOf(a.partitions, 'partition')}. In ${formatCount(b.partitions)} it gives ${formatCount(otherRecords)}${detail}. On Spark the count changes with the data's size and the cluster, and so will this answer.`,
    evidence: {
      partitions: a.partitions,
      otherPartitions: b.partitions,
      records,
      otherRecords,
      ...(differing !== undefined && { differing }),
    },
    chart: { row: 'sweep' },
  })
}
