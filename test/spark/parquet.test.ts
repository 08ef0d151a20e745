import { createHash } from 'node:crypto'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { needs } from '../support/needs.ts'
import { type Loaded, loadFile, newFolder } from '../unit/datasets/scratch.ts'
import { askSpark, isSpark3, SPARK_TIMEOUT_MS } from './pyspark.ts'

/** Brotli and LZO need libraries that Spark does not ship. */
const CODECS = ['none', 'snappy', 'gzip', 'zstd', 'lz4', 'lz4_raw']

const COLUMNS: [name: string, sql: string, value: unknown][] = [
  ['boolean', 'true', true],
  ['byte', '-128Y', -128],
  ['short', '32767S', 32767],
  ['int', '-2147483648', -2147483648],
  ['long', '9007199254740991L', 9007199254740991],
  ['longer', '-9223372036854775807L', -9223372036854775807n],
  ['float', 'float(1.1)', Math.fround(1.1)],
  ['double', '0.1D', 0.1],
  ['nan', "double('NaN')", NaN],
  ['cents', 'cast(-0.05 AS decimal(5, 2))', -0.05],
  ['decimal18', 'cast(1234567890123456.78 AS decimal(18, 2))', '1234567890123456.78'],
  ['decimal38', '-1234567890123456789012345678.0123456789BD', '-1234567890123456789012345678.0123456789'],
  ['padded', 'cast(1.5 AS decimal(38, 18))', 1.5],
  ['whole', '12345678901234567890123BD', 12345678901234567890123n],
  ['string', "' 00501 é😀'", ' 00501 é😀'],
  ['blank', "''", ''],
  ['binary', "x'00ff10'", Buffer.from([0, 255, 16])],
  ['date', "date'0001-01-01'", '0001-01-01'],
  ['timestamp', "timestamp'1969-12-31 23:59:59.999999'", '1969-12-31T23:59:59.999999Z'],
  ['local', "timestamp_ntz'2024-02-29 14:05:00.120'", '2024-02-29T14:05:00.120'],
  ['months', "interval '1-2' year to month", 14],
  ['micros', "interval '1' second", 1_000_000],
  ['list', 'array(array(1, null), array(), null)', [[1, null], [], null]],
  ['dense', 'array(1L, 9007199254740993L)', [1, 9007199254740993n]],
  ['singles', "array(named_struct('a', 1))", [{ a: 1 }]],
  ['map', "map('a', array(1.5), '__proto__', null)", JSON.parse('{"a": [1.5], "__proto__": null}')],
  ['pairs', "map(date'2024-01-31', cast(map() AS map<string, int>))", [['2024-01-31', {}]]],
  [
    'a.b',
    "named_struct('x', int(null), 'y', array(named_struct('z', 'q', 'w', 2)))",
    { x: null, y: [{ z: 'q', w: 2 }] },
  ],
]

test(
  'what Spark writes reads back: every type in every codec and layout, and partitioned folders',
  async (context) => {
    needs(context, 'java', 'python')
    const folder = newFolder()
    const columns = COLUMNS.map(([name, sql]) => [name, sql])
    await askSpark('parquet_tables.py', { folder, codecs: CODECS, columns })
    function part(name: string): Promise<Loaded> {
      const file = readdirSync(join(folder, name)).find((entry) => entry.startsWith('part-'))!
      return loadFile(join(folder, name, file))
    }

    const table = [
      Object.fromEntries(COLUMNS.map(([name, , value]) => [name, value])),
      Object.fromEntries(COLUMNS.map(([name]) => [name, null])),
    ]
    for (const name of [...CODECS, 'v2', 'legacy'])
      expect.soft((await part(name)).records, name).toEqual(table)
    expect.soft((await loadFile(join(folder, 'snappy'))).records, 'as a folder').toEqual(table)

    const textOf = (id: number): string => createHash('sha256').update(String(id)).digest('hex').repeat(8)
    expect((await part('long')).records).toEqual(
      Array.from({ length: 2000 }, (_, id) => ({ id, text: textOf(id) })),
    )
    // Spark 3 has no variant type.
    if (!isSpark3) expect((await part('variant')).said).toContain('"v" is a variant')
    expect((await part('julian')).said).toContain('"day" holds early dates in the calendar of Spark 2')

    const sales = [0, 2, 4, 1, 3, 5].map((id) => ({
      id,
      item: `item ${id}`,
      year: 2023 + (id % 2),
      shop: 'a/b c',
    }))
    for (const kind of ['parquet', 'csv', 'json'])
      expect.soft((await loadFile(join(folder, `sales-${kind}`))).records, kind).toEqual(sales)
  },
  SPARK_TIMEOUT_MS,
)
