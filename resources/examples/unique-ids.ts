// mapPartitionsWithIndex numbers records with no shuffle and no counting: position × partitions + index.
// See it give the same ids as zipWithUniqueId, which are unique but have gaps.
import type { Variants } from 'partscope'

export const data = [...'abcdefghij']
export const partitions = 4

export const variants: Variants<string> = {
  zipWithUniqueId: (rdd) => rdd.zipWithUniqueId(),

  withIndex: (rdd) => {
    const count = rdd.getNumPartitions()
    return rdd.mapPartitionsWithIndex((index, rows) =>
      rows.map((row, position) => [row, position * count + index]),
    )
  },
}
