import type { Finding } from '../../model/finding.ts'
import type { OutputDifference } from '../../model/output-difference.ts'
import type { Run } from '../../model/run.ts'
import { countOf, formatCount } from '../../model/units.ts'
import { operatorsOf } from '../run-totals.ts'
import { type Advice, findingOf } from './rule.ts'

export const PARTITION_DEPENDENCE: Advice = {
  code: 'depends-on-partitioning',
  title: 'The answer depends on the number of partitions',
  severity: 'wrong',
  needs: ['sweep'],
  fix: {
    typescript: `// State kept in mapPartitions starts anew in each partition. Keep it by key.
rdd.map((row) => [row.customer, row.amount]).reduceByKey((a, b) => a + b)`,
    pyspark: `# State kept in mapPartitions starts anew in each partition. Keep it by key.
rdd.map(lambda row: (row["customer"], row["amount"])).reduceByKey(operator.add)`,
    scala: `// State kept in mapPartitions starts anew in each partition. Keep it by key.
rdd.map(row => (row.customer, row.amount)).reduceByKey(_ + _)`,
  },
}

const SAMPLE_FIX = {
  typescript: "rdd.filter((row) => createHash('md5').update(String(row.id)).digest()[0] < 128)",
  pyspark: 'rdd.filter(lambda row: zlib.crc32(str(row["id"]).encode()) % 100 < 50)',
  scala: 'rdd.filter(row => Math.floorMod(MurmurHash3.stringHash(row.id.toString), 100) < 50)',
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
  const isSampled = operatorsOf(a.run).some((operator) => /^(sample|takeSample|randomSplit)/.test(operator))
  const moral = isSampled
    ? 'That is how sample works: it seeds each partition by its number. To draw the same records in any partitioning, filter on a hash of each record.'
    : "On Spark the count changes with the data's size and the cluster, and so will this answer."
  return findingOf(PARTITION_DEPENDENCE, a.run, {
    ...(isSampled && { severity: 'note', fix: SAMPLE_FIX }),
    message: `${a.run.variant} gives ${countOf(records, 'record')} in ${countOf(a.partitions, 'partition')}. In ${formatCount(b.partitions)} it gives ${formatCount(otherRecords)}${detail}. ${moral}`,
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
