import type { DatasetProfile } from '../../../engine/model/partitioning.ts'
import { countOf, formatCount } from '../../../engine/model/units.ts'
import { cellOf, type Cell } from './cells.ts'

export interface KeyShares {
  caption: string
  /** `length` is of its bar, from 0 to 1. */
  keys: { cell: Cell; rows: string; share: string; length: number }[]
}

function formatShare(share: number): string {
  if (share < 0.001) return '<0.1%'
  return share > 0.999 && share < 1 ? '>99.9%' : `${(share * 100).toFixed(1)}%`
}

export function keyShares({ rowsPerPartition, keys }: DatasetProfile): KeyShares | undefined {
  if (!keys) return undefined
  const { top, distinct } = keys
  const total = rowsPerPartition.reduce((sum, rows) => sum + rows, 0)
  // Without quotes the keys 1 and "1" would look the same, and a blank one like none.
  const isMixed = top.some(({ key }) => key !== null && typeof key !== 'string')
  const shown = (key: unknown): unknown =>
    typeof key === 'string' && (isMixed || key === '' || key !== key.trim()) ? JSON.stringify(key) : key
  return {
    caption:
      distinct === undefined
        ? 'Too many keys to count. These counts are exact, but a rare key may be missed.'
        : `${countOf(distinct, 'distinct key')}${distinct > top.length ? `; the top ${top.length}` : ''}.`,
    keys: top.map(({ key, rows }) => ({
      cell: cellOf(shown(key)),
      rows: formatCount(rows),
      share: formatShare(rows / total),
      length: rows / top[0].rows,
    })),
  }
}
