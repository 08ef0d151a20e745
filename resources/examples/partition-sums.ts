// The numbers 1 to 6 are cut into 4 partitions, and each partition gives one record.
// See the sums 1, 5, 4, 11 and the lengths 1, 2, 1, 2, from mapPartitions and from glom alike.
import type { Variants } from 'partscope'

export const data = [1, 2, 3, 4, 5, 6]
export const partitions = 4

function summary(numbers: Iterable<number>): { sum: number; length: number } {
  let [sum, length] = [0, 0]
  for (const number of numbers) {
    sum += number
    length++
  }
  return { sum, length }
}

export const variants: Variants<number> = {
  mapPartitions: (rdd) => rdd.mapPartitions((numbers) => [summary(numbers)]),
  glom: (rdd) => rdd.glom().map(summary),
}
