import { Command } from 'commander'
import { expect, test } from 'vitest'
import { readOptionsSchema, type ReadOptions } from '../../../engine/model/read-options.ts'
import { addReadFlags, readOptionsFrom } from '../../../src/cli/flags/read-flags.ts'
import { cli, parseJsonLines } from '../../support/cli.ts'

function parse(...args: string[]): ReadOptions | undefined {
  return readOptionsFrom(addReadFlags(new Command().option('--json')).parse(args, { from: 'user' }).opts())
}

test('every way of reading has a flag', () => {
  const read = parse(
    ...'--delimiter tab --encoding latin1 --no-header --skip-lines 2 --drop-lines 4,9 --drop-lines 11'.split(
      ' ',
    ),
    ...'--quotes none --decimal comma --date-order dmy --type a=b=text --type *=number'.split(' '),
    ...'--null NA --null - --keep-spaces --keep-empty-rows --format csv --sheet Q1 --records data --rows-limit 5'.split(
      ' ',
    ),
  )
  expect(read).toEqual({
    delimiter: '\t',
    encoding: 'latin1',
    header: false,
    skipLines: 2,
    dropLines: [4, 9, 11],
    quotes: 'none',
    decimal: 'comma',
    dateOrder: 'dmy',
    types: { 'a=b': 'text', '*': 'number' },
    nulls: ['NA', '-'],
    keepSpaces: true,
    keepEmptyRows: true,
    format: 'csv',
    sheet: 'Q1',
    records: 'data',
    rowsLimit: 5,
  })
  expect(Object.keys(read ?? {}).sort()).toEqual(Object.keys(readOptionsSchema.shape).sort())
})

test('without a flag everything is left to detection, the header too', () => {
  expect(parse('--json')).toBeUndefined()
  expect(parse('--header')).toEqual({ header: true })
})

test('the flags apply to data, run and compare alike', async () => {
  const partscope = cli()
  partscope.write('in.csv', 'zip\n10115\n')
  partscope.write(
    'job.js',
    "export const data = './in.csv'\nexport const transform = (row) => row.zip.length",
  )
  const asText = ['--type', 'zip=text']

  expect(parseJsonLines((await partscope.run('data', 'in.csv', '--rows', ...asText)).stdout)).toEqual([
    { zip: '10115' },
  ])
  expect((await partscope.run('run', 'job.js', '--variant', 'map', ...asText)).stdout).toBe('5\n')
  const { comparison } = await partscope.compare('job.js', '--repeats', '1', ...asText)
  expect(comparison.dataset?.columns).toEqual([{ name: 'zip', type: 'text' }])
})
