import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { connectDuckDb, sqlText } from '../../../engine/datasets/duckdb.ts'
import { rowsOfChunks } from '../../../engine/datasets/duckdb-values.ts'
import { loadDataset } from '../../../engine/datasets/load.ts'
import { needs, sharedPath } from '../../support/needs.ts'
import { fileOf, loadFile, newFolder, type Row } from './scratch.ts'

const duckDb = await connectDuckDb()
const sample = (name: string): string => sharedPath('data', 'parquet', name)

async function written(sql: string, settings = 'COMPRESSION uncompressed'): Promise<string> {
  const path = join(newFolder(), 'a.parquet')
  await duckDb.run(`COPY (${sql}) TO ${sqlText(path)} (FORMAT parquet, ${settings})`)
  return path
}

async function readByDuckDb(path: string): Promise<Row[]> {
  const result = await duckDb.run(`FROM read_parquet(${sqlText(path)})`)
  return (await result.fetchAllChunks()).flatMap(rowsOfChunks(result.columnNames(), result.columnTypes()))
}

test("Apache's sample files have their documented rows and columns, and DuckDB's values", async (context) => {
  needs(context, 'shared')
  const expected = JSON.parse(readFileSync(sample('EXPECTED.json'), 'utf8')) as Record<
    string,
    { rows: number; columns: string[] }
  >
  for (const name of readdirSync(sample('')).filter((file) => file.endsWith('.parquet'))) {
    const { rows, columns, records } = await loadFile(sample(name))
    expect(rows, name).toBe(expected[name].rows)
    expect(columns.map((column) => column.name)).toEqual(
      expected[name].columns.map((text) => text.split(':')[0]),
    )
    if (name === 'int96_from_spark.parquet') continue
    // To Spark an INT96 is an instant, and to DuckDB a local time.
    const inUtc = (row: Row): Row =>
      row.timestamp_col ? { ...row, timestamp_col: `${row.timestamp_col as string}Z` } : row
    expect(records, name).toEqual((await readByDuckDb(sample(name))).map(inUtc))
  }
})

test('INT96 timestamps have their documented values, up to the year 290000', async (context) => {
  needs(context, 'shared')
  expect((await loadFile(sample('int96_from_spark.parquet'))).records.map(({ a }) => a)).toEqual([
    '2024-01-01T20:34:56.123456Z',
    '2024-01-01T01:00:00Z',
    '9999-12-31T03:00:00Z',
    '2024-12-30T23:00:00Z',
    null,
    '+290000-12-30T23:00:00Z',
  ])
})

test('delta-encoded columns equal the CSV published with them', async (context) => {
  needs(context, 'shared')
  const { records } = await loadFile(sample('delta_encoding_optional_column.parquet'))
  const csv = await loadFile(sample('delta_encoding_optional_column_expect.csv'), {
    types: { c_last_review_date: 'text' },
  })
  expect(records).toEqual(csv.records)
})

test.for(['uncompressed', 'snappy', 'gzip', 'zstd', 'lz4_raw', 'brotli'])(
  'nested rows in several row groups read back from %s',
  async (codec) => {
    const sql = `SELECT i, if(i % 5 = 0, null, range(i % 3)) AS list, {name: 'n' || i} AS struct FROM range(5000) t(i)`
    const { records } = await loadFile(await written(sql, `COMPRESSION ${codec}, ROW_GROUP_SIZE 2048`))
    const row = (i: number): Row => ({
      i,
      list: i % 5 ? [0, 1].slice(0, i % 3) : null,
      struct: { name: `n${i}` },
    })
    expect(records).toEqual(Array.from({ length: 5000 }, (_, i) => row(i)))
  },
)

test.for(['V1', 'V2'])('types that other writers use lose nothing (%s)', async (version) => {
  const id = '123e4567-e89b-12d3-a456-426614174000'
  const sql = `SELECT 18446744073709551615::UBIGINT AS u64, 4294967295::UINTEGER AS u32, '${id}'::UUID AS id,
    '1969-12-31 23:59:59.123456789'::TIMESTAMP_NS AS nanos, '14:05:00.5'::TIME AS time, chr(65279) || 'a' AS marked,
    '12345678901234567.89'::DECIMAL(20, 2) AS amount, DATE '2024-01-31' AS day, 7::BIGINT AS __proto__`
  const { records, columns, said } = await loadFile(await written(sql, `PARQUET_VERSION ${version}`))
  expect(columns.map(({ name, type }) => [type, records[0][name]])).toEqual([
    ['bigint', 18446744073709551615n],
    ['integer', 4294967295],
    ['text', id],
    ['timestamp', '1969-12-31T23:59:59.123456789'],
    ['text', '14:05:00.500'],
    ['text', '\ufeffa'],
    ['decimal', '12345678901234567.89'],
    ['date', '2024-01-31'],
    ['integer', 7],
  ])
  expect(said).toContain('"amount" have more digits')
})

test('an option that Parquet has no use for gets a warning', async () => {
  const { said } = await loadFile(await written('SELECT 1 AS a'), { types: { a: 'text' } })
  expect(said).toContain('--type')
})

test('a file with no rows keeps its columns', async () => {
  const { rows, columns } = await loadFile(await written('SELECT 1 AS a WHERE false'))
  expect({ rows, columns }).toEqual({ rows: 0, columns: [{ name: 'a', type: 'integer' }] })
})

test('a name with glob characters and quotes is only a name', async () => {
  const bytes = readFileSync(await written('SELECT 1 AS a'))
  expect((await loadFile(fileOf(bytes, "it's [a]{b}.bin"))).records).toEqual([{ a: 1 }])
})

test('progress rises to the whole file', async () => {
  const fractions: number[] = []
  const path = await written('FROM range(50000)')
  await loadDataset(path, {
    cacheFolder: newFolder(),
    onProgress: ({ fraction }) => fractions.push(fraction!),
  })
  expect(fractions[0]).toBeLessThan(0.5)
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b))
  expect(fractions.at(-1)).toBe(1)
})

test('a file that cannot be read says why', async () => {
  const bytes = readFileSync(await written("SELECT 'x' AS marker FROM range(100)"))
  const load = (content: Buffer | string): Promise<unknown> => loadFile(fileOf(content, 'a.parquet'))
  await expect(load(bytes.subarray(0, -20))).rejects.toThrow('a.parquet is cut short')
  await expect(load(Buffer.from(bytes).fill(0, 4, 20))).rejects.toThrow('a.parquet is damaged')
  await expect(load('a,b\n1,2\n')).rejects.toThrow('is not a Parquet file')
  await expect(load('PARE\0\0\0\0\0\0\0\0PARE')).rejects.toThrow('is encrypted')

  // In the footer, a chunk's codec follows its column's name. LZO is 3, which Thrift writes as 6.
  const lzo = Buffer.from(bytes)
  lzo[lzo.indexOf('marker\x15\x00', 0, 'latin1') + 7] = 6
  await expect(load(lzo)).rejects.toThrow('compressed with LZO')
})
