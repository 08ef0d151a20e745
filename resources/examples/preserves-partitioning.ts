// Sales already partitioned by shop have their values changed, and are then summed by shop.
// See preservesPartitioning = true save the second shuffle: 2 stages instead of 3, with the same totals.
import type { Rows, Variants } from 'partscope'
import { seeded } from './seeded.ts'

type Sale = [shop: number, cents: number]

export const partitions = 4

export function* data(): Iterable<Sale> {
  const below = seeded(1)
  for (let n = 0; n < 40_000; n++) yield [below(20_000), 1 + below(10_000)]
}

const withFee = (sales: Rows<Sale>): Rows<Sale> => sales.map(([shop, cents]): Sale => [shop, cents + 30])
const add = (a: number, b: number): number => a + b

export const variants: Variants<Sale> = {
  forgets: (rdd) => rdd.partitionBy(4).mapPartitions(withFee).reduceByKey(add),
  preserves: (rdd) => rdd.partitionBy(4).mapPartitions(withFee, true).reduceByKey(add),
}
