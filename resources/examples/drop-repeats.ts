// A set inside mapPartitions drops repeats, but only those within one partition.
// See 3 visitors become 5 in two partitions and 7 in four, unless equal records are first brought together.
import type { Variants } from 'partscope'

export const data = ['ann', 'ann', 'bob', 'ann', 'bob', 'cy', 'cy', 'ann']
export const partitions = 2

function* firstSightings(visitors: Iterable<string>): Iterable<string> {
  const seen = new Set<string>()
  for (const visitor of visitors) {
    if (!seen.has(visitor)) yield visitor
    seen.add(visitor)
  }
}

export const variants: Variants<string> = {
  onePartition: (rdd) => rdd.coalesce(1).mapPartitions(firstSightings),
  eachPartition: (rdd) => rdd.mapPartitions(firstSightings),
  partitionedByKey: (rdd) =>
    rdd
      .keyBy((visitor) => visitor)
      .partitionBy(rdd.getNumPartitions())
      .values()
      .mapPartitions(firstSightings),
}
