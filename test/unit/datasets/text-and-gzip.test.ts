import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import type { ReadOptions } from '../../../engine/model/read-options.ts'
import { fileOf, loadFile, type Loaded } from './scratch.ts'

const load = (content: string | Buffer, name: string, options?: ReadOptions): Promise<Loaded> =>
  loadFile(fileOf(content, name), options)

test('text is one string for each line, with blank lines and without the mark', async () => {
  const { records, columns } = await load('\ufeffone\r\n\r\n two \rthree\n\n', 'a.txt')
  expect(records).toEqual(['one', '', ' two ', 'three', ''])
  expect(columns).toEqual([{ name: 'value', type: 'text' }])
})

test('a CRLF that two blocks share ends one line', async () => {
  const long = 'x'.repeat(256 * 1024 - 1)
  expect((await load(`${long}\r\ny`, 'a.log')).records).toEqual([long, 'y'])
})

test("Excel's Unicode text is a table, with a warning, unless --format says text", async () => {
  const content = Buffer.from('\ufeffname\tn\r\nZoë\t1\r\n', 'utf16le')
  const { records, said, detected } = await load(content, 'a.txt')
  expect(records).toEqual([{ name: 'Zoë', n: 1 }])
  expect(said).toContain('--format text')
  expect(detected).toMatchObject({ format: 'csv', encoding: 'utf-16le', delimiter: '\t', header: true })
  expect((await load(content, 'a.txt', { format: 'text' })).records).toEqual(['name\tn', 'Zoë\t1'])
})

test.for([
  ['prose', 'Well, I came\nYes, I saw\nThen, I left'],
  ['verse', 'Roses are red,\nViolets are blue,\nSugar is sweet,'],
  ['indented prose', '\tIt was late\n\tWe left\n\tIt rained'],
  [
    'a log',
    '2024-01-31 10:00:00,123 INFO up\n2024-01-31 10:00:01,456 WARN slow\n2024-01-31 10:00:02,789 INFO down',
  ],
  ['a log in brackets', '[1, 2] started\n[3, 4] stopped'],
])('%s in a .txt file stays text', async ([, content]) => {
  expect((await load(content, 'a.txt')).records).toEqual(content.split('\n'))
})

test.for<[string, string, unknown[]]>([
  [
    'a.csv.gz',
    'n,s\n1,é\n2,b\n',
    [
      { n: 1, s: 'é' },
      { n: 2, s: 'b' },
    ],
  ],
  ['a.json.gz', '[{"s":"é"}]', [{ s: 'é' }]],
  ['gzip-by-content.jsonl', '{"n":1}\n{"n":2}\n', [{ n: 1 }, { n: 2 }]],
  ['a.log.gz', 'é\nb\n', ['é', 'b']],
])('%s is read from a gzip member for each byte', async ([name, content, records]) => {
  const members = [...Buffer.from(`\ufeff${content}`)].map((byte) => gzipSync(Buffer.of(byte)))
  expect(await load(Buffer.concat(members), name)).toMatchObject({
    records,
    detected: { compression: 'gzip' },
  })
})

test('gzip that is cut short or damaged is refused', async () => {
  const whole = gzipSync(Array.from({ length: 50_000 }, (_, i) => i).join('\n'))
  await expect(load(whole.subarray(0, -4), 'a.csv.gz')).rejects.toThrow('cut short')
  whole[whole.length - 6] ^= 1
  await expect(load(whole, 'a.csv.gz')).rejects.toThrow('damaged')
})

test('a gzip bomb is refused', async () => {
  const member = gzipSync(Buffer.alloc(2 ** 22, '\n'))
  await expect(load(Buffer.concat(Array(500).fill(member)), 'a.txt.gz')).rejects.toThrow('more than 256 MB')
}, 30_000)

test.for([
  ['a.csv', '28b52ffd0000', 'its zstd data ends early'],
  ['a.json.xz', 'fd377a585a00', 'compressed with xz'],
  ['part-00000.snappy', '0000000a', 'its snappy data ends early'],
  ['a.avro', '4f626a01', 'its Avro header'],
])('%s gets a message that names its kind', async ([name, hex, message]) => {
  await expect(load(Buffer.from(hex, 'hex'), name)).rejects.toThrow(message)
})
