// Once sales are partitioned by shop, one mapPartitions gives each shop's whole total, with no further shuffle.
// See it match reduceByKey, and give 200 partial totals for the 50 shops when the data is not partitioned.
import type { Variants } from 'partscope'
import { seeded } from './seeded.ts'

type Sale = [shop: string, cents: number]

export const partitions = 4

export function* data(): Iterable<Sale> {
  const below = seeded(1)
  for (let n = 0; n < 20_000; n++) yield [`shop ${below(50)}`, 1 + below(10_000)]
}

function totals(sales: Iterable<Sale>): Map<string, number> {
  const byShop = new Map<string, number>()
  for (const [shop, cents] of sales) byShop.set(shop, (byShop.get(shop) ?? 0) + cents)
  return byShop
}

// `partitionBy` is here for the earlier step that left your data partitioned, such as a join.
export const variants: Variants<Sale> = {
  reduceByKey: (rdd) => rdd.partitionBy(4).reduceByKey((a, b) => a + b),
  oneStep: (rdd) => rdd.partitionBy(4).mapPartitions(totals),
  notPartitioned: (rdd) => rdd.mapPartitions(totals),
}
