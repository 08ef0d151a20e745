import { expect, test } from 'vitest'
import { columnsRead } from '../../../engine/backends/threads/job/columns-read.ts'
import { templateFor } from '../../../src/renderer/editor/dataset-templates.ts'
import { cli } from '../../support/cli.ts'

test.for<[string, string[]]>([
  ['export const transform = (row) => row.a + row["b c"] + row?.d', ['a', 'b c', 'd']],
  ['export function transform({ a, b: renamed, c = 1, ...rest }) { return rest.z }', ['a', 'b']],
  ['const total = (tax, { price }) => price; export const transform = (o) => total(1, o)', ['price']],
  [
    'export const transform = (row) => { row.made = 1; const { a } = row; return row.made + row.toString() }',
    ['a'],
  ],
  ['export const transform = (row) => row.items.map((row) => row.inner)', ['items']],
  ['export const variants = { v: (rdd) => rdd.map((r) => r.a).filter((r) => r.later) }', ['a']],
])('%s reads these columns', async ([source, names]) => {
  expect(await columnsRead(source, 'job.ts')).toEqual(names)
})

test('a job that reads a column which no row has is told so first, whatever the case of its extension', async () => {
  const { compare, write } = cli()
  const job = write('job.TS', 'export const transform = (order: any) => order.id * order.price')
  const { comparison } = await compare(
    job,
    '--data',
    write('a.csv', 'id,cost\n1,2\n3,4\n'),
    '--repeats',
    '1',
    '--rows-limit',
    '1',
  )
  expect(comparison.dataset).toMatchObject({ rows: 1, isSample: true, missingColumns: ['price'] })
  expect(comparison.warnings[0]).toContain('reads "price", which no row of a.csv has')
})

test.for([
  ['a.csv', '"say ""${it}`\\",n\nred fox,1\n,2\n'],
  ['a.txt', 'red fox\nblue\n'],
])('the templates for %s run as they stand', async ([name, content]) => {
  const { compare, run, write } = cli()
  const data = write(name, content)
  const { columns } = JSON.parse((await run('data', data, '--json')).stdout)
  const first = JSON.parse((await run('data', data, '--rows')).stdout.split('\n')[0])
  const previews = []
  for (const job of ['job.ts', 'variants.ts']) {
    const { comparison } = await compare(
      write(job, templateFor(job, { columns, firstRows: [first] })!),
      '--data',
      data,
      '--repeats',
      '1',
      '--with-samples',
    )
    expect([comparison.dataset?.missingColumns, comparison.verdicts[0].output]).toEqual([
      undefined,
      'identical',
    ])
    previews.push(comparison.runs[0].preview)
  }
  expect(previews).toEqual([
    expect.arrayContaining(['{"text":"red fox","words":2}']),
    expect.arrayContaining(['["red fox",1]']),
  ])
})
