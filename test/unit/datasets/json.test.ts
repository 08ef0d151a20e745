import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { ExactParser } from '../../../engine/datasets/json/exact-parser.ts'
import { readJson } from '../../../engine/datasets/json/json-records.ts'
import type { ReadOptions } from '../../../engine/model/read-options.ts'
import { fileOf, loadFile, type Loaded } from './scratch.ts'

const load = (content: string | Buffer, options?: ReadOptions, name = 'a.json'): Promise<Loaded> =>
  loadFile(fileOf(content, name), options)

const ROWS = [{ a: 1, b: 'é' }, { a: 2 }]
const ARRAY = JSON.stringify(ROWS)
const LINES = ROWS.map((row) => JSON.stringify(row)).join('\n')

test.for<[string, string | Buffer, string]>([
  ['an array', ARRAY, 'a.json'],
  ['an array under the wrong name', ARRAY, 'a.csv'],
  ['an array named as lines', ARRAY, 'a.jsonl'],
  ['a wrapper', `{"x":{"y":${ARRAY}}}`, 'a.json'],
  ['lines named .json', LINES, 'a.json'],
  ['lines with blanks and CR', `\r${LINES.replace('\n', '\r\r')}\r`, 'a.ndjson'],
  ['joined files with marks', `\ufeff${LINES.replace('\n', '\n\ufeff')}`, 'a.jsonl'],
  ['pretty objects', ROWS.map((row) => JSON.stringify(row, null, 2)).join(''), 'a.json'],
  ['UTF-16', Buffer.from(`\ufeff${LINES}`, 'utf16le'), 'a.txt'],
  ['Windows-1252', Buffer.from(ARRAY, 'latin1'), 'a.json'],
])('%s gives its records', async ([, content, name]) => {
  expect((await load(content, {}, name)).records).toStrictEqual(ROWS)
})

test('long numbers keep every digit at any depth, and columns are the union of keys', async () => {
  const { records, columns } = await load(
    '{"id":9007199254740993,"p":12345678901234567.891,"m":1}\n{"id":1,"p":0.5,"m":"x"}\n' +
      '{"deep":[{"n":-9223372036854775808,"e":1e999,"f":0.30000000000000004}],"nan":NaN}',
  )
  expect(records).toStrictEqual([
    { id: 9007199254740993n, p: '12345678901234567.891', m: 1 },
    { id: 1, p: 0.5, m: 'x' },
    { deep: [{ n: -9223372036854775808n, e: '1e999', f: 0.1 + 0.2 }], nan: NaN },
  ])
  expect(columns.map(({ name, type }) => `${name} ${type}`).join()).toBe(
    'id bigint,p decimal,m mixed,deep nested,nan number',
  )
})

test('records of a hundred shapes still list every key', async () => {
  const rows = Array.from({ length: 100 }, (_, i) => ({ [`k${i}`]: i }))
  const { records, columns } = await load(JSON.stringify(rows))
  expect(records).toStrictEqual(rows)
  expect(columns.map(({ name }) => name)).toEqual(rows.flatMap(Object.keys))
})

test('rival arrays are named, and --records settles it', async () => {
  const text = `{"data":{"users":${ARRAY}},"errors":[{"e":1}]}`
  await expect(load(text)).rejects.toThrow(/"data.users" \(2 items\), "errors" \(1 item\).*--records/)
  await expect(load(text, { records: 'users' })).rejects.toThrow('no array at "users". It has "data.users"')
  expect(await load(text, { records: 'data.users' })).toMatchObject({
    records: ROWS,
    detected: { format: 'json', records: 'data.users', recordPaths: ['data.users', 'errors'] },
  })
})

test('one line with an array in it is a record in a .jsonl file, and a wrapper with a warning elsewhere', async () => {
  const text = `{"id":7,"items":${ARRAY}}\n`
  expect((await load(text, {}, 'a.jsonl')).records).toEqual([{ id: 7, items: ROWS }])
  expect(await load(text)).toMatchObject({ records: ROWS, said: expect.stringContaining('--format jsonl') })
})

test('a repeated key gets a warning, and __proto__ is an ordinary key', async () => {
  const { records, said } = await load('{"a":0}\n{"a":1,"__proto__":2,"a":3}')
  expect(JSON.stringify(records[1])).toBe('{"a":3,"__proto__":2}')
  expect(said).toContain('line 2: an object has the key "a" twice')
})

test.for([
  ['a cut array', '[\n{"a":1},\n{"a":2}', 'line 3: the file ends'],
  ['a cut line', '{"a":1}\r\n{"a":"x\r\n{"a":3}', 'line 2: the line ends inside quotes'],
  ['an unclosed line', '{"a":1}\n{"a":2\n{"a":3}', 'The record starts on line 2'],
  ['a missing comma', '[\n{"a":1}\n{"a":2}]', 'line 3: expected a comma or ]'],
  ['a leading zero', '{"a":1}\n{"a":007}', 'line 2: expected a value'],
  ['a stray bracket', '{"a":1}\n}', 'line 2: expected a value'],
  ['a Markdown fence', '```json\n[1]\n```', 'Remove the Markdown fence'],
  ['a comment', '// export\n[1]', 'JSON has no comments'],
  ['a trailing comma', '[1,\n]', 'line 2: expected a value, but found "]". Look for a comma'],
  ['deep arrays', '['.repeat(100_000), 'nest more than 500'],
  ['deep objects', '{"a":'.repeat(100_000), 'nest more than 500'],
])('%s is refused with its place', async ([, content, message]) => {
  await expect(load(content)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  })
})

test('a record past 64 MB is refused', async () => {
  await expect(load(`["${'x'.repeat(65 * 2 ** 20)}"]`)).rejects.toThrow('more than 64 MB')
}, 30_000)

test('what JSON.stringify writes comes back equal, wherever the blocks are cut', async () => {
  // An integer past 2^53 that is written in full comes back as a bigint, by design.
  const small = (_: string, value: unknown): unknown =>
    typeof value === 'number' && Math.abs(value) >= 2 ** 53 && Math.abs(value) < 1e21 ? 1 : value
  const values = fc.array(fc.record({ v: fc.jsonValue({ stringUnit: 'binary', maxDepth: 3 }) }), {
    minLength: 2,
    maxLength: 5,
  })
  const layout = fc.constantFrom('array', 'wrapper', 'lines')
  const property = fc.asyncProperty(
    values,
    layout,
    fc.nat(2),
    fc.integer({ min: 1, max: 40 }),
    async (rows, kind, indent, size) => {
      const write = (value: unknown): string => JSON.stringify(value, small, indent)
      const text =
        kind === 'lines'
          ? rows.map(write).join('\r\n')
          : write(kind === 'array' ? rows : { n: 1, in: { rows } })
      const bytes = Buffer.from(text)
      async function* blocks(): AsyncGenerator<{ bytes: Buffer; fraction: number }> {
        for (let at = 0; at < bytes.length; at += size)
          yield { bytes: bytes.subarray(at, at + size), fraction: 0 }
      }
      const file = { path: '', name: 'a.json', bytes: bytes.length, head: bytes }
      const records: unknown[] = []
      await readJson({ file, options: {}, warnings: [], blocks }, (record) => records.push(record))
      expect(records).toEqual(JSON.parse(write(rows)))
      expect(new ExactParser(write(rows)).parse()).toEqual(JSON.parse(write(rows)))
    },
  )
  await fc.assert(property, { seed: 7, numRuns: 300 })
})
