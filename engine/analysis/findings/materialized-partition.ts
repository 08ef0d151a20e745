import { countOf, formatBytes, MB } from '../../model/units.ts'
import { atPlace, type Rule } from './rule.ts'

/** Less than this could be compiled code or the window on the dataset. */
const MIN_BYTES = MB
/** Less for each record is a summary, such as counts by key, and not the records themselves. */
const MIN_BYTES_PER_RECORD = 4
/** Spark's default `spark.executor.memory`. */
const USUAL_LIMIT_BYTES = 1024 * MB

const TAKES_BATCHES = ['mapInPandas', 'mapInArrow', 'pandas_udf', 'iterator_udf']
const BATCH_FIX = `def convert_all(batches):
    for batch in batches:  # not pd.concat(list(batches))
        yield convert(batch)`

export const materializedPartition: Rule = {
  code: 'materialized-partition',
  title: 'A whole partition is held in memory',
  severity: 'slow',
  needs: ['held-memory'],
  check(run, { settings }) {
    const holdings = run.stages
      .flatMap(({ id, tasks }) =>
        tasks.flatMap(({ partition, held }) => (held ? { stage: id, partition, ...held } : [])),
      )
      .filter(({ bytes, records }) => bytes >= MIN_BYTES && bytes >= MIN_BYTES_PER_RECORD * records)
      .sort((a, b) => b.bytes - a.bytes)
    const worstOfEach = holdings.filter(
      ({ place }, at) => holdings.findIndex((other) => other.place === place) === at,
    )
    return worstOfEach.map((worst) => {
      const { stage, partition, records, bytes, step } = worst
      const limitBytes = settings?.heapLimitMb ? settings.heapLimitMb * MB : USUAL_LIMIT_BYTES
      const limit = settings?.heapLimitMb
        ? `the heap limit of ${formatBytes(limitBytes)}`
        : "1 GB, which is Spark's default for a whole executor,"
      const recordsAtLimit = Number(((limitBytes / bytes) * records).toPrecision(2))
      const place = worst.place ?? (step === undefined ? undefined : run.plan?.steps[step].place)
      return {
        message: `${run.variant} reads ${countOf(records, 'record')} of partition ${partition}${atPlace(place)} without giving any, and holds ${formatBytes(bytes)} for them: ${formatBytes(bytes / records)} each. Projected, it passes ${limit} at about ${countOf(recordsAtLimit, 'record')} in a partition.`,
        evidence: { records, heldBytes: bytes, bytesPerRecord: bytes / records, limitBytes, recordsAtLimit },
        chart: { row: 'heap', stage, partition },
        place,
        fix: worst.api && TAKES_BATCHES.includes(worst.api) ? { pyspark: BATCH_FIX } : undefined,
      }
    })
  },
  fix: {
    typescript: `// Not [...rows].map(convert)
rdd.mapPartitions((rows) => rows.map(convert))`,
    pyspark: `# Not [convert(row) for row in rows]
rdd.mapPartitions(lambda rows: (convert(row) for row in rows))`,
    scala: `// Not rows.toList.map(convert).iterator
rdd.mapPartitions(rows => rows.map(convert))`,
  },
}
