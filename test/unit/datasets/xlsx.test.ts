import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { loadDataset } from '../../../engine/datasets/load.ts'
import type { ReadOptions } from '../../../engine/model/read-options.ts'
import { needs, sharedPath } from '../../support/needs.ts'
import { fileOf, type Loaded, loadFile, newFolder } from './scratch.ts'
import { type Extras, sheetData, type TestCell, workbook, zip } from './xlsx-builder.ts'

const TABLE = [
  ['id', 'name'],
  [1, 'a'],
  [2, 'b'],
]
const RECORDS = [
  { id: 1, name: 'a' },
  { id: 2, name: 'b' },
]

function load(rows: TestCell[][], extras?: Extras, options?: ReadOptions): Promise<Loaded> {
  return loadFile(workbook({ Data: sheetData(rows) }, extras), options)
}

/** Loads the cells as column `v`, from B2 down. */
async function column(
  cells: TestCell[],
  extras?: Extras,
  options?: ReadOptions,
): Promise<{ values: unknown[]; said: string }> {
  const { records, said } = await load([['id', 'v'], ...cells.map((cell, i) => [i, cell])], extras, options)
  return { values: records.map(({ v }) => v), said }
}

test("FiveThirtyEight's workbook has its documented rows and values, in both sheets", async (context) => {
  needs(context, 'shared')
  const name = 'pollster-stats-full.xlsx'
  type Sheet = { non_empty_rows_including_header: number } & Record<
    'first_row' | 'second_row',
    Record<string, string>
  >
  const expected = JSON.parse(readFileSync(sharedPath('data', 'real', 'EXPECTED.json'), 'utf8')) as Record<
    string,
    { sheets: Record<string, Sheet> }
  >
  for (const [sheet, facts] of Object.entries(expected[name].sheets)) {
    const { rows, columns, records } = await loadFile(sharedPath('data', 'real', name), { sheet })
    const nameAt = (letter: string): string => columns[letter.charCodeAt(0) - 65].name
    expect(rows).toBe(facts.non_empty_rows_including_header - 1)
    for (const [letter, text] of Object.entries(facts.first_row)) expect(nameAt(letter)).toBe(text)
    for (const [letter, text] of Object.entries(facts.second_row))
      expect(records[0][nameAt(letter)]).toBe(Number.isNaN(Number(text)) ? text : Number(text))
  }
})

test('the first visible sheet with data is read, and the others are named', async () => {
  const sheets = { Old: sheetData([['x'], [9]]), Blank: sheetData([]), Data: sheetData(TABLE) }
  const path = workbook(sheets, { hidden: ['Old'] })
  const { records, said, detected } = await loadFile(path)
  expect(records).toEqual(RECORDS)
  expect(said).toBe('a.xlsx: read sheet "Data". It also has "Old" (hidden), "Blank"; choose with --sheet.')
  expect(detected).toMatchObject({ format: 'xlsx', sheet: 'Data', sheets: ['Old', 'Blank', 'Data'] })
  for (const sheet of ['Old', 'old', '1'])
    expect((await loadFile(path, { sheet })).records).toEqual([{ x: 9 }])
  await expect(loadFile(path, { sheet: '4' })).rejects.toThrow('has no sheet "4". It has "Old"')
  await expect(loadFile(path, { sheet: 'Blank' })).rejects.toThrow('no values in sheet "Blank"')
})

test('the cache gives the same summary, and keeps no working files', async () => {
  const path = workbook({ Data: sheetData(TABLE), More: '' })
  const cacheFolder = newFolder()
  const first = await loadDataset(path, { cacheFolder })
  expect(await loadDataset(path, { cacheFolder })).toEqual(first)
  expect(first.path).toBe(path)
  expect(readdirSync(first.folder)).not.toContain('sheet')
})

test('rich text is joined, without its phonetic guide, and escapes are undone', async () => {
  const strings = [
    '<r><t>東</t></r>\n<r><t>京</t></r><rPh><t>トウキョウ</t></rPh>',
    '<t>a_x000D_\n"b", &amp;\u2028_x005F_x0041_</t>',
  ]
  const cells = ['<c t="s"><v>0</v></c>', '<c t="s"><v>1</v></c>', '<c t="str"><f>A1</f><v>x</v></c>']
  expect((await column(cells, { strings })).values).toEqual(['東京', 'a\r\n"b", &\u2028_x0041_', 'x'])
})

test('shared strings beyond those held in memory are found on disk', async () => {
  const strings = Array.from({ length: 100_003 }, (_, i) => `<t>é${i}</t>`)
  const cells = [100_002, 99_999, 100_000].map((i) => `<c t="s"><v>${i}</v></c>`)
  expect((await column(cells, { strings })).values).toEqual(['é100002', 'é99999', 'é100000'])
})

test.for<[string | number, number, unknown]>([
  [14, 45322, '2024-01-31'],
  [14, 59, '1900-02-28'],
  [14, 61, '1900-03-01'],
  [14, 60, 60],
  [14, 45322.5, '2024-01-31T12:00:00'],
  [22, 45322.586805555555, '2024-01-31T14:05:00'],
  ['[$-407]d/\\ mmmm\\ yyyy;@', 45293, '2024-01-02'],
  [20, 0.75, '18:00:00'],
  ['[h]:mm', 1.5, '36:00:00'],
  ['0.0 "days"', 1.5, 1.5],
  ['[Red]#,##0.00\\ [$USD];0.00E+00', 45322, 45322],
  ['0%', 0.12, 0.12],
  ['00000', 501, '00501'],
  ['000\\-00\\-0000', 12345678, '012-34-5678'],
])('under the format %s, %d is %s', async ([format, value, expected]) => {
  expect((await column([`<c s="1"><v>${value}</v></c>`], { formats: [format] })).values).toEqual([expected])
})

test('a workbook that counts from 1904 gives the same days', async () => {
  const extras = { formats: [14], settings: '<workbookPr date1904="1"/>' }
  const cells = [
    '<c s="1"><v>43860</v></c>',
    '<c s="1"><v>0</v></c>',
    '<c s="1" t="d"><v>2024-02-01T00:00:00</v></c>',
  ]
  expect((await column(cells, extras)).values).toEqual(['2024-01-31', '1904-01-01', '2024-02-01'])
})

test('a numeric cell is never read with a thousands separator', async () => {
  expect((await column([1.234, 2.345])).values).toEqual([1.234, 2.345])
  expect((await column([1.234, '1,5'])).values).toEqual(['1.234', '1,5'])
  expect((await column([1.234, '1,5'], {}, { decimal: 'comma' })).values).toEqual([1.234, 1.5])
})

test('numbers keep the digits that the workbook has, and gain none', async () => {
  expect((await column(['<c><v>9007199254740993</v></c>'])).values).toEqual([9007199254740993n])
  const { values, said } = await column(['<c><v>1.2345678901234568E+17</v></c>'])
  expect(values).toEqual([1.2345678901234568e17])
  expect(said).toContain('cell B2: a number has over 15 digits')
})

test('numbers stored as text are numbers, with a warning', async () => {
  const { values, said } = await column(['1.10', '2'])
  expect(values).toEqual([1.1, 2])
  expect(said).toContain('is stored as text')
  expect((await column(['1.10'], {}, { types: { v: 'text' } })).values).toEqual(['1.10'])
})

test('errors and formulas with no result are null, each with a warning', async () => {
  const { values, said } = await column([
    '<c t="b"><f>1=1</f><v>1</v></c>',
    '<c t="e"><v>#DIV/0!</v></c>',
    '<c><f>1+1</f><v/></c>',
  ])
  expect(values).toEqual([true, null, null])
  expect(said).toContain('cell B3: an error')
  expect(said).toContain('cell B4: a formula with no saved result')
  const waiting = await column(['<c><f>1+1</f><v>0</v></c>'], { settings: '<calcPr fullCalcOnLoad="1"/>' })
  expect(waiting.said).toContain('has yet to be calculated')
})

test('a table is found under a title and away from A1', async () => {
  const { records, said } = await load([['Two\nlines'], [], ...TABLE.map((row) => [null, null, ...row])])
  expect(records).toEqual(RECORDS)
  expect(said).toContain('row 3: the table starts here. Skipped 2 rows')
})

test('messages and options count rows, though cells hold line ends', async () => {
  const rows = [
    ['name', 'n'],
    ['a\nb\nc', 1],
    ['d', 2],
    ['Total', 3],
  ]
  expect((await load(rows)).said).toMatch(/row 4: "Total".*--drop-lines 4\./)
  expect((await load(rows, {}, { dropLines: [4] })).records.map(({ n }) => n)).toEqual([1, 2])
})

test('hidden rows and merged cells are read, with warnings, whatever the dimension says', async () => {
  const data = sheetData([...TABLE, [3]]).replace('<row r="3"', '<row r="3" hidden="1"')
  const { records, said } = await loadFile(
    workbook({ Data: `<dimension ref="A1"/>${data}<mergeCell ref="B3:B4"/>` }),
  )
  expect(records).toEqual([...RECORDS, { id: 3, name: null }])
  expect(said).toMatch(/row 3: a hidden.*\n.*cells B3:B4: merged/)
})

test('prefixed names, the strict namespace and cells without references read alike', async () => {
  const rewrite = (xml: string): string =>
    xml
      .replace(/<(\/?)/g, '<$1x:')
      .replace(/xmlns="[^"]*"/, 'xmlns:x="http://purl.oclc.org/ooxml/spreadsheetml/main"')
      .replace(/ r="\w+"/g, '')
  expect((await load(TABLE, { rewrite })).records).toEqual(RECORDS)
})

test('a workbook that cannot be read says what to do', async () => {
  const refusal = (content: Buffer) => expect(loadFile(fileOf(content, 'a.xlsx'))).rejects
  const compound = Buffer.from('d0cf11e0a1b11ae1', 'hex')
  await refusal(compound).toThrow(/Excel 97.*Save it as \.xlsx/)
  await refusal(Buffer.concat([compound, Buffer.from('EncryptedPackage', 'utf16le')])).toThrow('password')
  await refusal(zip({ 'xl/workbook.bin': '' })).toThrow('.xlsb')
  await refusal(zip({ 'content.xml': '' })).toThrow('.ods')
  await refusal(zip({ 'a.csv': 'a' })).toThrow('Unpack it first')

  const sound = readFileSync(workbook({ Data: sheetData(TABLE) }))
  await refusal(sound.subarray(0, -30)).toThrow('damaged or cut short')
  const sheetEntry = sound.lastIndexOf('PK\x01\x02')
  await refusal(Buffer.from(sound).fill(1, sheetEntry + 16, sheetEntry + 20)).toThrow('checksum')
  await refusal(Buffer.from(sound).fill(0x7f, sheetEntry + 24, sheetEntry + 28)).toThrow(
    /unpacks to .* the limit/,
  )
})
