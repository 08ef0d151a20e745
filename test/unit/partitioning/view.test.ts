import { expect, test } from 'vitest'
import { keyFields } from '../../../src/renderer/dataset/key-fields.ts'
import { keyShares } from '../../../src/renderer/dataset/key-shares.ts'
import { describeSpread, partitionBars } from '../../../src/renderer/dataset/partition-chart.ts'
import { readFields } from '../../../src/renderer/dataset/read-fields.ts'

test('100,000 partitions make as many bars as there is room for, and the one spike survives', () => {
  const rows = new Array<number>(100_000).fill(1).with(99_999, 500)
  const bars = partitionBars(rows, [0, rows.length], 400)
  expect(bars).toHaveLength(400)
  expect(bars.at(-1)).toEqual({ first: 99_750, last: 99_999, largest: 99_999, rows: 500 })
})

test('partitions of 0, 9, 2 and 1 rows have one empty and one of three times the mean', () => {
  expect(describeSpread([0, 9, 2, 1])).toBe(
    '4 partitions, 1 empty. The largest, partition 1, has 9 rows: 3.0× the mean.',
  )
})

test('a share is of all rows, and the keys 1 and "1" look different', () => {
  const top = [
    { key: 1, rows: 4 },
    { key: '1', rows: 2 },
  ]
  const { keys } = keyShares({ rowsPerPartition: [3, 5], keys: { column: 'a', top, distinct: 4 } })!
  expect(keys.map(({ cell, share }) => `${cell.text} ${share}`)).toEqual(['1 50.0%', '"1" 25.0%'])
})

test('fields inside a column are offered as keys, from any of the first rows', () => {
  const firstRows = [{ a: null }, { a: { b: { c: 1 }, 'x.y': 2 } }, { a: { d: 3 } }]
  expect(keyFields({ columns: [{ name: 'a', type: 'nested' }], firstRows })).toEqual(['a', 'a.b.c', 'a.d'])
})

test('JSON offers its arrays and no delimiter, unless one is set and has to be cleared', () => {
  const detected = { format: 'json' as const, recordPaths: ['a', 'b.c'] }
  expect(readFields({}, detected).map(({ flag }) => flag)).toEqual([
    '--format',
    '--rows-limit',
    '--records',
    '--encoding',
  ])
  expect(readFields({}, detected)[2].choices).toEqual(['a', 'b.c'])
  expect(readFields({ delimiter: ';' }, detected).map(({ flag }) => flag)).toContain('--delimiter')
})
