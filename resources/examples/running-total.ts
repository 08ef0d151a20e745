// mapPartitions can carry a total from one record to the next, but it starts again in each partition.
// See 1 to 8 end on 36 in one partition and on 26 in two, then change the partition count.
import type { Variants } from 'partscope'

export const data = [1, 2, 3, 4, 5, 6, 7, 8]
export const partitions = 2

function* runningTotal(amounts: Iterable<number>): Iterable<number> {
  let total = 0
  for (const amount of amounts) yield (total += amount)
}

export const variants: Variants<number> = {
  onePartition: (rdd) => rdd.coalesce(1).mapPartitions(runningTotal),
  eachPartition: (rdd) => rdd.mapPartitions(runningTotal),
}
