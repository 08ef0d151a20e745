import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { loadDataset } from '../../../engine/datasets/load.ts'
import { needs, sharedPath } from '../../support/needs.ts'
import { loadFile, newFolder, recordsOf } from './scratch.ts'

function folderOf(files: Record<string, string | Buffer>): string {
  const root = join(newFolder(), 'out')
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
  return root
}

test('CSV parts are read in name order, and a late leading zero makes the column text in all', async () => {
  const { records, files, warnings } = await loadFile(
    folderOf({
      'part-00003.csv.gz': gzipSync('zip,n\n00501,3\n'),
      'part-00000.csv': 'zip,n\n10001,1\n94103,2\n',
      'part-00001.csv': '',
      'part-00002.csv': 'zip,n\n',
      _SUCCESS: '',
      '.part-00000.csv.crc': 'crc\0',
    }),
  )
  expect(records).toEqual([
    { zip: '10001', n: 1 },
    { zip: '94103', n: 2 },
    { zip: '00501', n: 3 },
  ])
  expect(files?.map(({ rows }) => rows)).toEqual([2, 0, 0, 1])
  expect(files?.[3].name).toBe('part-00003.csv.gz')
  expect(warnings).toEqual([])
})

test('parts of text with no header lose no first row', async () => {
  const { records } = await loadFile(folderOf({ 'part-0.csv': 'ann,\nbob,uk\n', 'part-1.csv': 'cy,fr\n' }))
  expect(records.map(Object.values)).toEqual([
    ['ann', null],
    ['bob', 'uk'],
    ['cy', 'fr'],
  ])
})

test('a message names the part that holds the value', async () => {
  const { said } = await loadFile(
    folderOf({ 'part-0.csv': 'n,m\n1,1\n2,2\n3,3\n', 'part-1.csv': 'n,m\nNA,4\n' }),
  )
  expect(said).toContain('out/part-1.csv, line 2: "NA"')
})

test.for(['csv', 'json'])('key=value folders become columns of %s parts', async (ending) => {
  const content = ending === 'csv' ? 'n\n1\n' : '{"n":1}\n'
  const { records, columns } = await loadFile(
    folderOf({
      [`year=2023/code=01/city=a%2Fb%3A 5%25/part-0.${ending}`]: content,
      [`year=__HIVE_DEFAULT_PARTITION__/code=12/city=S%C3%A3o/part-0.${ending}`]: content,
    }),
  )
  expect(records).toEqual([
    { n: 1, year: 2023, code: '01', city: 'a/b: 5%' },
    { n: 1, year: null, code: '12', city: 'São' },
  ])
  expect(columns.map(({ type }) => type)).toEqual(['integer', 'integer', 'text', 'text'])
})

test('a JSON part of one line is a record, and saveAsTextFile parts are lines', async () => {
  const json = await loadFile(
    folderOf({ 'part-0.json': '{"id":1,"items":[{"a":1},{"a":2}]}\n', 'part-1.json': '' }),
  )
  expect(json.records).toEqual([{ id: 1, items: [{ a: 1 }, { a: 2 }] }])
  const text = await loadFile(folderOf({ 'part-00000': '(a,1)\n(b,2)\n', 'part-00001': '(c,3)\n' }))
  expect(text.records).toEqual(['(a,1)', '(b,2)', '(c,3)'])
})

test('Parquet parts give the rows and types of each file, with the keys', async (context) => {
  needs(context, 'shared')
  const name = readdirSync(sharedPath('data', 'parquet')).find((file) => /snappy.*\.parquet$/.test(file))!
  const path = sharedPath('data', 'parquet', name)
  const one = await loadFile(path)
  const bytes = readFileSync(path)
  const both = await loadFile(
    folderOf({ 'k=1/part-0.snappy.parquet': bytes, 'k=2/part-0.snappy.parquet': bytes }),
  )
  expect(both.records).toEqual([1, 2].flatMap((k) => one.records.map((record) => ({ ...record, k }))))
  expect(both.columns).toEqual([...one.columns, { name: 'k', type: 'integer' }])
})

test.for<[string, Record<string, string>, string]>([
  [
    'an empty Delta log',
    { '_delta_log/0.json': '{}', 'part-0.csv': 'a\n1\n' },
    'Delta table out holds no schema',
  ],
  ['swapped columns', { 'part-0.csv': 'a,b\n1,2\n', 'part-1.csv': 'b,a\n1,2\n' }, 'different lines'],
  ['swapped text columns', { 'part-0.csv': 'a,b\nx,y\n', 'part-1.csv': 'b,a\nz,w\n' }, 'different lines'],
  ['one header', { 'part-0.csv': 'a,b\n1,2\n', 'part-1.csv': '3,4\n' }, 'different lines'],
  ['two formats', { 'part-0.csv': 'a,b\n1,2\n', 'part-1.json': '{"a":1}' }, 'is json'],
  ['uneven keys', { 'k=1/part-0.csv': 'a\n1\n', 'part-1.csv': 'a\n1\n' }, 'not under the same keys'],
  ['another folder', { 'old/part-0.csv': 'a\n1\n' }, 'not named key=value'],
])('a folder with %s is refused', async ([, files, message]) => {
  await expect(loadFile(folderOf(files))).rejects.toThrow(message)
})

test('the cache notices a part that appears, changes or goes', async () => {
  const [root, cacheFolder] = [folderOf({ 'part-0.txt': 'a\n' }), newFolder()]
  const read = async (): Promise<unknown[]> => recordsOf(await loadDataset(root, { cacheFolder }))
  expect(await read()).toEqual(['a'])
  writeFileSync(join(root, 'part-1.txt'), 'b\n')
  expect(await read()).toEqual(['a', 'b'])
  writeFileSync(join(root, 'part-1.txt'), 'cc\n')
  expect(await read()).toEqual(['a', 'cc'])
  rmSync(join(root, 'part-0.txt'))
  expect(await read()).toEqual(['cc'])
})

test('two thousand parts with the same quirk give one warning', async () => {
  const parts = Array.from({ length: 2000 }, (_, i) => [`part-${i}.csv`, `a,b\n${i},1\n,\n`] as const)
  const { rows, warnings } = await loadFile(folderOf(Object.fromEntries(parts)))
  expect(rows).toBe(2000)
  expect(warnings).toEqual([expect.stringContaining('Likewise in 1,999 more files')])
}, 30_000)
