// A large file is read by several threads. Its gzip is read in one piece, and the two must agree in everything.
import { createHash } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { eachRecord } from '../../../engine/datasets/each-record.ts'
import { toJsonText } from '../../../engine/datasets/json-text.ts'
import { loadDataset } from '../../../engine/datasets/load.ts'
import { scratch } from '../../support/scratch.ts'

const ROWS = 40_000
const PAD = 'x'.repeat(420)
const LATE = ROWS - 100

async function reading(name: string, content: Buffer) {
  const files = scratch()
  const plain = (text: string) => text.replaceAll(name, 'file')
  try {
    const dataset = await loadDataset(files.write(name, content), { cacheFolder: files.path('cache') })
    const hash = createHash('sha1')
    eachRecord(dataset, (record) => hash.update(toJsonText(record)))
    return {
      rows: dataset.rows,
      columns: dataset.columns,
      warnings: dataset.warnings.map(plain),
      records: hash.digest('hex'),
    }
  } catch (error) {
    return { error: plain((error as Error).message) }
  }
}

test.for<[string, (row: number) => string, object]>([
  ['a clean file', (i) => `${i},${i / 4},${PAD}`, { rows: ROWS, warnings: [] }],
  ['line ends inside quotes at the cut', (i) => `${i},"${'a\n'.repeat(210)}",1`, { rows: ROWS }],
  [
    'a type that changes late',
    (i) => `${i},${i === LATE ? 'oops' : i},${PAD}`,
    { warnings: [expect.stringContaining('line 39,902')] },
  ],
  ['text that turns to numbers', (i) => `${i},${i < 5 ? 'a' : `${i}.50`},${PAD}`, { rows: ROWS }],
  [
    'numbers that turn to dates at the cut',
    (i) => `${i},${i < 24_000 ? i : '2024-01-02'},${PAD}`,
    { rows: ROWS },
  ],
  [
    'a date order that is settled late',
    (i) => `${i},${i === LATE ? '01/31' : '01/02'}/2024,${PAD}`,
    { rows: ROWS },
  ],
  [
    'a late long integer and missing value',
    (i) => `${i === LATE ? '9007199254740993' : i},${i === LATE ? 'NA' : i},${PAD}`,
    { rows: ROWS },
  ],
  ['a late empty row', (i) => (i === LATE ? '' : `${i},1,${PAD}`), { rows: ROWS - 1 }],
  [
    'a late row with too many fields',
    (i) => `${i},1,${PAD}${i === LATE ? ',more' : ''}`,
    { error: expect.stringContaining('line 39,902') },
  ],
])('%s', async ([, line, expected]) => {
  const content = Buffer.from(
    `id,value,rest\n${Array.from({ length: ROWS }, (_, i) => `${line(i)}\n`).join('')}`,
  )
  expect(content.length).toBeGreaterThan(16 * 1024 * 1024)
  const threaded = await reading('large.csv', content)
  expect(threaded).toMatchObject(expected)
  expect(threaded).toEqual(await reading('large.csv.gz', gzipSync(content, { level: 1 })))
})
