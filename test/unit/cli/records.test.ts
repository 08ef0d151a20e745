import { once } from 'node:events'
import { setTimeout as delay } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { cli, parseJsonLines, type Cli } from '../../support/cli.ts'

const ROWS = 100_000

/** Each prints far more than a pipe holds. */
const LARGE_OUTPUTS = ['data many.csv --rows', 'run same.js --variant map --data many.csv --partitions 4']

function withManyRows(): Cli {
  const partscope = cli()
  partscope.write('many.csv', `n,word\n${Array.from({ length: ROWS }, (_, n) => `${n},word${n}\n`).join('')}`)
  partscope.write('same.js', 'export const transform = (row) => row')
  return partscope
}

test('run prints the output in collected order, and runs the job once', async () => {
  const partscope = cli()
  partscope.write(
    'job.js',
    `export const data = [1, 2, 3, 4]
     export const setup = () => console.error('opened')
     export const transform = (n) => ({ square: n * n })`,
  )
  const { code, stdout, stderr } = await partscope.run(
    'run',
    'job.js',
    '--variant',
    'mapPartitions',
    '--partitions',
    '2',
  )

  expect(code).toBe(0)
  expect(parseJsonLines(stdout)).toEqual([{ square: 1 }, { square: 4 }, { square: 9 }, { square: 16 }])
  expect(stderr.match(/opened/g)).toHaveLength(2)
})

test('run exits 1 and names the line when the job throws', async () => {
  const partscope = cli()
  partscope.write('job.js', 'export const data = [7]\nexport const transform = (n) => n.missing.field')
  const { code, stderr } = await partscope.run('run', 'job.js', '--variant', 'map')
  expect(stderr).toContain('job.js:2')
  expect(code).toBe(1)
})

test('data gives the rows, the columns and the warnings', async () => {
  const partscope = cli()
  partscope.write('in.csv', 'sku,price\nP101,29.95\nP203,89.5\n')

  expect(JSON.parse((await partscope.run('data', 'in.csv', '--json')).stdout)).toMatchObject({
    rows: 2,
    columns: [{ name: 'sku' }, { name: 'price' }],
    warnings: [],
  })
  expect(parseJsonLines((await partscope.run('data', 'in.csv', '--rows')).stdout)).toEqual([
    { sku: 'P101', price: 29.95 },
    { sku: 'P203', price: 89.5 },
  ])
  expect((await partscope.run('data', 'in.csv')).stdout).toMatch(/^price .* 29\.95, 89\.5$/m)
})

test.for(LARGE_OUTPUTS)('"%s" is whole when its reader is slow', async (line) => {
  const { child, done } = withManyRows().start(...line.split(' '))
  await once(child.stdout, 'data')
  child.stdout.pause()
  await delay(500)
  child.stdout.resume()

  const rows = parseJsonLines((await done).stdout)
  expect(rows).toHaveLength(ROWS)
  expect(rows.at(-1)).toEqual({ n: 99_999, word: 'word99999' })
})

test.for(LARGE_OUTPUTS)('"%s" ends quietly when its reader leaves', async (line) => {
  const { child, done } = withManyRows().start(...line.split(' '))
  await once(child.stdout, 'data')
  child.stdout.destroy()
  expect(await done).toMatchObject({ code: 0, stderr: '' })
})

test('run prints columns that are named by numbers in the order of the file', async () => {
  const partscope = cli()
  partscope.write('years.csv', 'country,2024,2023\nPeru,n/a yet,none\n')
  partscope.write('job.js', 'export const transform = (row) => ({ ...row, checked: true })')
  const { stdout } = await partscope.run(
    'run',
    'job.js',
    '--variant',
    'map',
    '--data',
    'years.csv',
    '--header',
  )
  expect(stdout).toBe('{"country":"Peru","2024":"n/a yet","2023":"none","checked":true}\n')
})
