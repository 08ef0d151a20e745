// The lists [1], [1, 2] and [1, 2, 3] are squared and flattened.
// See 3 records become the 6 records 1, 1, 4, 1, 4, 9, from flatMap and from mapPartitions alike.
import type { Variants } from 'partscope'

export const data = [[1], [1, 2], [1, 2, 3]]
export const partitions = 2

export const variants: Variants<number[]> = {
  flatMap: (rdd) => rdd.flatMap((list) => list.map((number) => number ** 2)),

  mapPartitions: (rdd) =>
    rdd.mapPartitions(function* (lists) {
      for (const list of lists) for (const number of list) yield number ** 2
    }),
}
