import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { needs, sharedPath } from '../../support/needs.ts'
import { loadFile, type Row } from './scratch.ts'

interface Answer {
  rows: number
  columns: string[]
  key: string
  distinct: number
  top: [string, number][]
}

function readJson<T>(...path: string[]): T {
  return JSON.parse(readFileSync(sharedPath('data', ...path), 'utf8')) as T
}

test('every csv-spectrum case gives its answer, with null for empty text', async (context) => {
  needs(context, 'shared')
  const names = readdirSync(sharedPath('data', 'csv', 'csvs'))
  expect(names.length).toBeGreaterThan(10)
  for (const name of names) {
    const { records } = await loadFile(sharedPath('data', 'csv', 'csvs', name))
    const asText = records.map((row) => Object.entries(row).map(([key, value]) => [key, String(value ?? '')]))
    const answer = readJson<Row[]>('csv', 'json', name.replace('.csv', '.json'))
    expect(asText, name).toEqual(answer.map(Object.entries))
  }
})

test.for([
  'airports.csv',
  'bachelorette.csv',
  'biopics.csv',
  'birdstrikes.csv',
  'unemployment.tsv',
  'zipcodes.csv',
])('%s has the rows, columns and keys that Python finds', async (name, context) => {
  needs(context, 'shared')
  const answer = readJson<Record<string, Answer>>('real', 'EXPECTED.json')[name]
  const { records, columns } = await loadFile(sharedPath('data', 'real', name))
  const counts = new Map<unknown, number>()
  for (const { [answer.key]: key } of records) counts.set(key, (counts.get(key) ?? 0) + 1)
  expect(records.length).toBe(answer.rows)
  expect(columns.map((column) => column.name)).toEqual(answer.columns)
  expect(counts.size).toBe(answer.distinct)
  for (const [key, count] of answer.top)
    expect(counts.get(answer.key === 'rate' ? Number(key) : key)).toBe(count)
})

test('a clean public file keeps its zip codes and has no warning', async (context) => {
  needs(context, 'shared')
  const { records, warnings } = await loadFile(sharedPath('data', 'real', 'zipcodes.csv'))
  expect(records[0]).toMatchObject({ zip_code: '00501', latitude: 40.922326 })
  expect(warnings).toEqual([])
})

test('biopics.csv is read as a code page, though some of its bytes are UTF-8 by accident', async (context) => {
  needs(context, 'shared')
  const { records } = await loadFile(sharedPath('data', 'real', 'biopics.csv'))
  expect(records.map((row) => row.lead_actor_actress)).toContain('PenÌ©lope Cruz')
})

test("earthquakes.json gives GeoJSON's features, as JSON.parse does", async (context) => {
  needs(context, 'shared')
  const answer = readJson<Record<string, Answer>>('real', 'EXPECTED.json')['earthquakes.json']
  const { records, columns, warnings } = await loadFile(sharedPath('data', 'real', 'earthquakes.json'))
  expect(records.length).toBe(answer.rows)
  expect(columns.map((column) => column.name)).toEqual(answer.columns)
  expect(records).toEqual(readJson<{ features: Row[] }>('real', 'earthquakes.json').features)
  expect(warnings).toEqual([])
})

test('pride-and-prejudice.txt has the lines and words that Python finds', async (context) => {
  needs(context, 'shared')
  const name = 'pride-and-prejudice.txt'
  const answer = readJson<Record<string, Answer & { whitespace_words: { total: number } }>>(
    'real',
    'EXPECTED.json',
  )[name]
  const { records } = await loadFile(sharedPath('data', 'real', name))
  expect(records.length).toBe(answer.rows)
  expect(records.join(' ').match(/\S+/g)?.length).toBe(answer.whitespace_words.total)
  expect(records[0]).toMatch(/^The Project/)
})
