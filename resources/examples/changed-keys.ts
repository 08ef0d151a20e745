// Sales partitioned by city are given their country as a new key, and are then summed by country.
// See preservesPartitioning = true skip a shuffle that was needed: no error, but each country comes out twice.
import type { Rows, Variants } from 'partscope'

type Sale = [place: string, amount: number]

export const partitions = 2

export const data: Sale[] = [
  ['FR/Paris', 10],
  ['FR/Lyon', 20],
  ['DE/Berlin', 30],
  ['DE/Bonn', 40],
]

const byCountry = (sales: Rows<Sale>): Rows<Sale> =>
  sales.map(([city, amount]): Sale => [city.slice(0, 2), amount])
const add = (a: number, b: number): number => a + b

export const variants: Variants<Sale> = {
  reshuffles: (rdd) => rdd.partitionBy(2).mapPartitions(byCountry).reduceByKey(add),
  falsePromise: (rdd) => rdd.partitionBy(2).mapPartitions(byCountry, true).reduceByKey(add),
}
