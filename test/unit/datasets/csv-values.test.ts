import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { load, loadColumn } from './scratch.ts'

const ISO = ['2024-01-31', '2024-02-03']

test.for<[string, string[], unknown[], string]>([
  ['integers', ['1', '-20', '+3', '0', '-0', '12.0'], [1, -20, 3, 0, -0, 12], 'integer'],
  ['decimals', ['1.5', '.097', '-2.50', '1e3', '2.5E-3'], [1.5, 0.097, -2.5, 1000, 0.0025], 'number'],
  ['words for numbers', ['1', 'NaN', '-inf', 'Infinity'], [1, NaN, -Infinity, Infinity], 'number'],
  [
    '64-bit integers',
    ['9007199254740991', '9007199254740993'],
    [9007199254740991, 9007199254740993n],
    'bigint',
  ],
  [
    'long decimals',
    ['1.5', '12345678901234567.89', '1e999'],
    [1.5, '12345678901234567.89', '1e999'],
    'decimal',
  ],
  ['printouts of doubles', ['0.10000000000000001', '1.000000000000000056e-01'], [0.1, 0.1], 'number'],
  ['padded decimals', ['1.500000000000000000'], [1.5], 'number'],
  ['leading zeros', ['10001', '00501'], ['10001', '00501'], 'text'],
  ['phone numbers', ['+14155550123'], ['+14155550123'], 'text'],
  ['addresses', ['10.100.200.250', '192.168.100.200'], ['10.100.200.250', '192.168.100.200'], 'text'],
  ['thousands commas', ['1,234.5', '12,000', '1,23,456'], [1234.5, 12000, 123456], 'number'],
  ['thousands points', ['1.234', '1.234,5'], [1234, 1234.5], 'number'],
  ['other gaps', ['1\u00a0234,5', '1 234,5', '2\u202f000', "1'000"], [1234.5, 1234.5, 2000, 1000], 'number'],
  ['typographic digits', ['１２．５', '\u22123'], [12.5, -3], 'number'],
  ['booleans', ['true', 'FALSE', 'True'], [true, false, true], 'boolean'],
  ['empty fields', ['', ''], [null, null], 'empty'],
  ['empty text', ['a', ''], ['a', null], 'text'],
  ['markers among numbers', ['NA', '1', '\\N'], [null, 1, null], 'integer'],
  ['markers among text', ['NA', 'None', 'DE'], ['NA', 'None', 'DE'], 'text'],
  ['markers alone', ['NA', 'None'], ['NA', 'None'], 'text'],
  ['days first', ['31/01/2024', '03/02/2024'], ISO, 'date'],
  ['months first', ['2/3/2024', '1/31/2024'], ISO.toReversed(), 'date'],
  ['dotted dates', ['03.02.2024'], [ISO[1]], 'date'],
  ['years first', ['2024/01/31', '2024-2-3'], ISO, 'date'],
  ['month names', ['31 Jan 2024', 'February 3, 2024'], ISO, 'date'],
  ['a day that does not exist', ['2024-02-29', '2023-02-29'], ['2024-02-29', '2023-02-29'], 'text'],
  [
    'zero offsets',
    ['2024-01-31 10:00+0000', '2024-01-31T10:00:00+00:00'],
    Array(2).fill('2024-01-31T10:00:00Z'),
    'timestamp',
  ],
  [
    'timestamps',
    [
      '1/31/2024 12:05 AM',
      '2024-01-31 10:00:00.123456789',
      '2024-01-31T10:00:00+0530',
      '2024-01-31 10:00:00Z',
    ],
    [
      '2024-01-31T00:05:00',
      '2024-01-31T10:00:00.123456789',
      '2024-01-31T10:00:00+05:30',
      '2024-01-31T10:00:00Z',
    ],
    'timestamp',
  ],
])('a column of %s', async ([, cells, values, type]) => {
  expect(await loadColumn(cells)).toMatchObject({ values, type })
})

test('every double comes back from its shortest, its 17-digit and its rounded printout', async () => {
  const doubles = await fc.sample(
    fc.oneof(
      fc.double({ min: -1e15, max: 1e15, noNaN: true }),
      fc.integer().map((n) => n / 1000),
    ),
    { seed: 1, numRuns: 2000 },
  )
  const cells = doubles.flatMap((x) => [String(x), x.toPrecision(17), x.toPrecision(12)])
  const normal = cells.filter((cell) => Math.abs(Number(cell)) > 1e-300)
  expect((await loadColumn(normal)).values).toEqual(normal.map(Number))
})

test.for<[string, unknown, unknown, string]>([
  ['x', '1.50', 'x', 'line 60,002: "x" does not fit the numbers in column "v"'],
  ['007', '1.50', '007', ''],
  ['9007199254740993', 1.5, 9007199254740993n, 'line 60,002: "9007199254740993" has more digits'],
])('%s after 60,000 numbers changes the column and loses no digit', async ([late, first, last, message]) => {
  const { values, said } = await loadColumn([...Array<string>(60_000).fill('1.50'), late])
  expect([values.length, values[0], values.at(-1)]).toEqual([60_001, first, last])
  expect(said).toContain(message)
})

test('one late value settles the order of all the dates above it', async () => {
  const { values } = await loadColumn([...Array<string>(30_000).fill('01/02/2024'), '01/13/2024'])
  expect(values[0]).toBe('2024-01-02')
})

test('dates that fit both orders are refused until --date-order settles them', async () => {
  await expect(loadColumn(['01/02/2024'])).rejects.toThrow(
    /line 2: "01\/02\/2024".*2024-02-01 \(--date-order dmy\) or 2024-01-02 \(--date-order mdy\)/,
  )
  expect((await loadColumn(['01/02/2024'], { dateOrder: 'mdy' })).values).toEqual(['2024-01-02'])
})

test('1.234 between semicolons is refused until --decimal settles it', async () => {
  await expect(loadColumn(['1.234'], {}, ';')).rejects.toThrow(/--decimal point.*--decimal comma/)
  expect((await loadColumn(['1.234'], { decimal: 'comma' }, ';')).values).toEqual([1234])
  expect(await loadColumn(['1.234'])).toMatchObject({ values: [1.234], said: '' })
})

test('another column can settle an ambiguous one, with a warning', async () => {
  const { records, said } = await load('a;b;c;d\n1.234;2,5;01/02/2024;31/01/2024\n')
  expect(records).toEqual([{ a: 1234, b: 2.5, c: '2024-02-01', d: '2024-01-31' }])
  expect(said).toMatch(/--decimal point[^]*--date-order mdy/)
})

test.for<[string[], string]>([
  [['1', '#DIV/0!', '3'], '--null "#DIV/0!"'],
  [['1', 'n/a'], 'was read as null'],
  [['$1.50', '$2'], 'has a unit'],
  [['1/5/24'], 'has no century'],
  [['1,234'], '--decimal comma'],
  [['1,2'], 'If it is a list'],
  [['Zoe\u0308'], 'accent stored as a separate character'],
  [['Zo\ufffd'], 'could not be decoded'],
])('%j gets a warning', async ([cells, message]) => {
  expect((await loadColumn(cells)).said).toContain(message)
})

test('serial dates stay numbers, with a warning', async () => {
  expect((await load('orderDate,n\n45306,1\n')).said).toContain('serial date')
})

test('--type and --null override what is detected', async () => {
  expect((await loadColumn(['1.50'], { types: { '*': 'text' } })).values).toEqual(['1.50'])
  expect((await loadColumn(['007', '-'], { types: { v: 'number' }, nulls: ['-'] })).values).toEqual([7, null])
  expect((await loadColumn(['yes', '0'], { types: { v: 'boolean' } })).values).toEqual([true, false])
  await expect(loadColumn(['1', 'x'], { types: { v: 'number' } })).rejects.toThrow(
    'line 3: "x" in column "v"',
  )
  await expect(loadColumn(['1'], { types: { w: 'text' } })).rejects.toThrow('has no column "w"')
})
