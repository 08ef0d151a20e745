import * as fc from 'fast-check'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { fileOf, load, loadFile } from './scratch.ts'

const CLEAN = 'id,name,price\n1,Zoë,2.5\n2,José,10\n'
const RECORDS = [
  { id: 1, name: 'Zoë', price: 2.5 },
  { id: 2, name: 'José', price: 10 },
]
const tabs = CLEAN.replaceAll(',', '\t')

test.for<[string, string | Buffer]>([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16 and tabs', iconv.encode(tabs, 'utf-16le', { addBOM: true })],
  ['UTF-16 without a mark', iconv.encode(CLEAN, 'utf-16be')],
  ['UTF-32', iconv.encode(CLEAN, 'utf-32le', { addBOM: true })],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['mixed line ends', CLEAN.replace('\n', '\r').replace('\n', '\r\n')],
  ['no last line end', CLEAN.trim()],
  ['blank lines around it', `\n${CLEAN}\n \n`],
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replace('.', ',')],
  ['bars', CLEAN.replaceAll(',', '|')],
  ['a sep line', `sep=:\n${CLEAN.replaceAll(',', ':')}`],
  ['every field in quotes', CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
  ['a delimiter after every row', CLEAN.replaceAll('\n', ',\n')],
  ['a delimiter after every record', CLEAN.replace(/(\d)\n/g, '$1,\n')],
])('a file with %s reads as the clean one, with no warning', async ([, content]) => {
  expect(await load(content)).toMatchObject({ records: RECORDS, warnings: [] })
})

test.for<[string, string | Buffer, string]>([
  ['a code page', iconv.encode(CLEAN, 'cp1252'), 'line 2: not UTF-8, so the file was read as windows-1252'],
  ['a stray byte', Buffer.from(CLEAN.replace('é', '\xc3\xa9'), 'latin1'), 'line 2: bytes that are not UTF-8'],
  ['a title', `Sales\n\n${CLEAN}`, 'line 3: the table starts here'],
  ['a padded title', `Sales,,\n,,\n${CLEAN}`, '--skip-lines'],
  ['a title with a quote', `"Sales" report\n${CLEAN}`, '--skip-lines'],
  ['export details', `By,me\nOn,2024-01-01\nRows,2\n\n${CLEAN}`, 'Skipped 4 lines'],
  ['names for groups of columns', `Who,,What\n${CLEAN}`, 'line 2: the table starts here'],
  ['comments', `# made by a tool, v2\n${CLEAN}`, '--skip-lines'],
  ['a Markdown fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`, '--skip-lines'],
  ['empty rows', `${CLEAN.replace('\n2', '\n\n2')},,\n`, 'line 3: an empty row. Skipped 2 empty rows'],
  ['spaces after delimiters', CLEAN.replaceAll(',', ', '), '--keep-spaces'],
])('a file with %s reads as the clean one, and says what it did', async ([, content, message]) => {
  const { records, said } = await load(content)
  expect(records).toEqual(RECORDS)
  expect(said).toContain(message)
})

test.for([
  ['gbk', '北京市朝阳区的一个人 上海 中国人民 广州 深圳市'],
  ['shift_jis', '東京都 ありがとうございます 大阪の人'],
  ['cp949', '서울특별시 부산 대한민국의 사람이다'],
  ['cp1251', 'Это простой пример того как выглядит текст на русском языке'],
])('%s is told from its text', async ([encoding, text]) => {
  expect((await load(iconv.encode(`id,v\n1,${text}\n`, encoding))).records).toEqual([{ id: 1, v: text }])
})

test('too little text in a code page is refused until --encoding names it', async () => {
  const content = iconv.encode('id,v\n1,Жук\n', 'cp1251')
  await expect(load(content)).rejects.toThrow(/line 2: .*--encoding/)
  expect((await load(content, { encoding: 'windows-1251' })).records[0].v).toBe('Жук')
  await expect(load(content, { encoding: 'klingon' })).rejects.toThrow('klingon is not known')
})

test('a word of Chinese is not guessed to be Korean', async () => {
  await expect(load(iconv.encode('id,v\n1,厩蝶啊馈厩蝶啊馈厩蝶\n', 'gbk'))).rejects.toThrow('--encoding')
})

test('a stray byte does not spoil the UTF-8 in the same value', async () => {
  const content = Buffer.concat([Buffer.from('id,v\n1,Bi\xeb', 'latin1'), Buffer.from(' Dötî')])
  expect((await load(content)).records[0].v).toBe('Bië Dötî')
})

test('a code page is noticed after a megabyte of ASCII', async () => {
  const { records, said } = await load(Buffer.from(`id,v\n${'1,abcdefg\n'.repeat(100_000)}2,café`, 'latin1'))
  expect(records.at(-1)).toEqual({ id: 2, v: 'café' })
  expect(said).toContain('line 100,002')
})

test.for(['utf8', 'utf16le'] as const)(
  'any quoted text survives the edges of blocks in %s',
  async (encoding) => {
    const unit = fc.constantFrom('a', ',', '"', '\n', '\r', '\r\n', ' ', 'é', '€', '😀', '\\', '\t', '\ufeff')
    const cell = fc.string({ unit, minLength: 1, maxLength: 40, size: 'max' })
    const rows = await fc.sample(fc.record({ a: cell, b: cell }), { seed: 2, numRuns: 15_000 })
    const lines = rows.map((row) => [row.a, row.b].map((text) => `"${text.replaceAll('"', '""')}"`).join(','))
    const content = Buffer.from(['\ufeffa,b', ...lines].join('\r\n'), encoding)
    expect((await load(content, { types: { '*': 'text' } })).records).toEqual(rows)
  },
)

test("Spark's backslash before a quote is understood", async () => {
  const { records, said } = await load('id,v\n1,"say \\"hi\\", \\\\ ok"\n')
  expect(records).toEqual([{ id: 1, v: 'say "hi", \\ ok' }])
  expect(said).toContain('--quotes backslash')
  expect((await load('id,v\n1,"C:\\"\n')).records[0].v).toBe('C:\\')
})

test('a TSV without quoting keeps its quotes, but a quoted one that is cut short is refused', async () => {
  const { records } = await loadFile(fileOf('id\tv\n1\t"Weird Al" Yankovic\n2\t5" nail\n', 'a.tsv'))
  expect(records.map((row) => row.v)).toEqual(['"Weird Al" Yankovic', '5" nail'])
  await expect(load('"id"\t"v"\n"1"\t"a"\n"2"\t"b')).rejects.toThrow('line 3: a quote opens and never closes')
})

test.for<[string, string, string[], number, string]>([
  ['no header', '1,a\n2,b\n', ['_c0', '_c1'], 2, 'use --header'],
  ['years as names', 'land,2019,2020\nDE,1,2\n', ['land', '2019', '2020'], 1, 'use --no-header'],
  ['dates as names', 'land,2024-01-01\nDE,1\n', ['land', '2024-01-01'], 1, ''],
  ['a first record with a bad value', '1,?\n2,5\n3,6\n', ['1', '?'], 2, 'use --no-header'],
  ['empty and repeated names', ',a,a,a_2\n1,2,3,4\n', ['_c0', 'a', 'a_3', 'a_2'], 1, 'names repeat'],
  ['values under a last empty name', 'a,\n1,\n2,x\n', ['a', '_c1'], 2, ''],
  ['only a header', 'a,b\n', ['a', 'b'], 0, ''],
  ['one column of lists', 'tags\na|b|c\nd|e|f\n', ['tags'], 2, '--delimiter'],
  ['spaces as delimiter', 'a b\n1 2\n', ['a b'], 1, '--delimiter'],
  ['a short row', 'a,b\n1,2\n3\n4,5\n', ['a', 'b'], 3, 'line 3: too few fields'],
  ['totals', 'a,b\nx,2\nTotal,2\n', ['a', 'b'], 2, '--drop-lines 3'],
  ['units', 'a,b\nkg,m\n1,2\n3,4\n', ['a', 'b'], 3, '--drop-lines 2'],
  ['ditto marks', 'a,b,c\nx,",1\ny,",2\n', ['a', 'b', 'c'], 1, '--quotes none'],
])('a table with %s', async ([, content, names, rows, message]) => {
  const loaded = await load(content)
  expect([loaded.columns.map((column) => column.name), loaded.rows]).toEqual([names, rows])
  expect(loaded.said).toContain(message)
})

test('names are data, whatever they mean to JavaScript', async () => {
  const [record] = (await load('__proto__,constructor,"a""}; throw 1 //",\\\n1,2,3,4\n')).records
  expect(Object.keys(record)).toEqual(['__proto__', 'constructor', 'a"}; throw 1 //', '\\'])
  expect(Object.values(record)).toEqual([1, 2, 3, 4])
})

test('the options that messages name do what they say', async () => {
  const options = { skipLines: 1, delimiter: ' ', header: false, dropLines: [3], keepEmptyRows: true }
  expect((await load('junk\na b\nkg m\n\nc d\n', options)).records.map(Object.values)).toEqual([
    ['a', 'b'],
    [null, null],
    ['c', 'd'],
  ])
  expect((await load('a,b\n x , 1\n', { keepSpaces: true })).records).toEqual([{ a: ' x ', b: 1 }])
})

test.for<[string, string | Buffer, string]>([
  ['a wide row', 'a,b\r\n"x\r\ny",2\r\n1,2\r\n1,2,3\r\n', 'a.csv, line 5: 3 fields, but the header has 2.'],
  ['a shifted row', 'a,b,c\n1,x,\n2,Smith, J,\n3,y,\n', 'line 3: 4 fields'],
  ['an open quote', 'a,b\n1,"x\n2,y\n', 'line 2: a quote opens and never closes'],
  ['text after a quote', 'a,b\n1,"x"y\n', 'line 2: text follows a closing quote'],
  ['nothing', '', 'a.csv is empty'],
  ['gzip', Buffer.from('1f8b0800', 'hex'), 'cut short'],
  ['binary data', Buffer.from(Array.from({ length: 512 }, (_, i) => i)), 'is not text'],
  ['too many columns', 'a,'.repeat(20_480) + 'a\n', 'more than 20,480 columns'],
])('a file with %s is refused', async ([, content, message]) => {
  await expect(load(content)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  })
})

test('a value of 10 MB is read, and a row past the limit is refused', async () => {
  expect((await load(`a,b\n1,"${'x'.repeat(1e7)}"\n`)).records[0].b).toHaveLength(1e7)
  await expect(load(`a,b\n1,"${'x'.repeat(7e7)}`)).rejects.toThrow('line 2: a row of more than 64 MB')
})

test('any text is read or refused with a message', async () => {
  const unit = fc.constantFrom(...'a10,;\t"\\\n\r .-é', '01/02/2024', 'NA', 'true', '1,234')
  const property = fc.asyncProperty(fc.string({ unit, maxLength: 30, size: 'max' }), async (text) => {
    await load(text).catch((error: Error) => expect(error.name, error.stack).toBe('InputError'))
  })
  await fc.assert(property, { seed: 3, numRuns: 400 })
})
