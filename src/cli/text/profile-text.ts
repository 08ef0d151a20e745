import type { DatasetProfile, KeyCount } from '../../../engine/model/partitioning.ts'
import { countOf, formatCount } from '../../../engine/model/units.ts'
import { formatTable } from './table.ts'
import { printable } from './printable.ts'

export function describeProfile({ rowsPerPartition, keys }: DatasetProfile): string {
  const partitions = formatTable<[number, number]>(
    [
      { title: 'partition', align: 'right', cell: ([index]) => String(index) },
      { title: 'rows', align: 'right', cell: ([, rows]) => formatCount(rows) },
    ],
    [...rowsPerPartition.entries()],
  )
  if (!keys) return `\n${partitions}\n`
  const distinct = keys.distinct === undefined ? 'too many keys to count' : countOf(keys.distinct, 'key')
  const top = formatTable<KeyCount>(
    [
      { title: 'key', maxWidth: 60, cell: ({ key }) => JSON.stringify(key) },
      { title: 'rows', align: 'right', cell: ({ rows }) => formatCount(rows) },
    ],
    keys.top,
  )
  return `\n${partitions}\n\n${printable(keys.column)}: ${distinct}\n${top}\n`
}
