import { readFileSync } from 'node:fs'
import { DuckDBInstance } from '@duckdb/node-api'
import { micromark } from 'micromark'
import { gfm, gfmHtml } from 'micromark-extension-gfm'
import { expect, test } from 'vitest'
import { cli } from '../../support/cli.ts'
import { needs, sharedPath } from '../../support/needs.ts'

const NAMES = ['<img src=x onerror=alert(1)>', '=1+1', 'a|b "c", `d` *e* [f](https://g.example) </script>']
const EXTENSIONS = ['html', 'md', 'csv', 'trace.json', 'json']

test('every export keeps text as text, and sample records only when asked', async () => {
  const partscope = cli()
  const [first, second, third] = NAMES.map((name) => JSON.stringify(name))
  partscope.write('rows.csv', 'n,who\n1,Ada-7f3\n2,Bo-7f3\n')
  partscope.write(
    'job.js',
    `// \`\`\` </details>
    export const variants = {
      [${first}]: (rdd) => rdd.map((row) => row),
      [${second}]: (rdd) => rdd.filter((row) => row.n > 1),
      [${third}]: (rdd) => rdd.map(() => { throw new Error('<b>no</b>\\n# heading') }),
    }`,
  )
  const { comparison } = await partscope.compare(
    'job.js',
    '--with-samples',
    '--data',
    'rows.csv',
    '--partitions',
    '2',
    '--workers',
    '1',
    '--repeats',
    '1',
  )
  expect(comparison.runs[0].preview).toEqual(['{"n":1,"who":"Ada-7f3"}', '{"n":2,"who":"Bo-7f3"}'])
  const exported = async (name: string, ...flags: string[]) => {
    await partscope.run('export', comparison.id, name, ...flags)
    return readFileSync(partscope.path(name), 'utf8')
  }
  const texts = await Promise.all(EXTENSIONS.map((extension) => exported(`out.${extension}`)))
  for (const text of texts) expect(text).not.toContain('7f3')
  for (const extension of ['html', 'md', 'json'])
    expect(await exported(`with.${extension}`, '--with-samples')).toContain('Ada-7f3')

  const rendered = micromark(texts[1], {
    allowDangerousHtml: true,
    extensions: [gfm()],
    htmlExtensions: [gfmHtml()],
  })
  const tags = new Set([...rendered.matchAll(/<(\w+)/g)].map(([, tag]) => tag))
  expect([...tags].filter((tag) => ['img', 'a', 'em', 'b', 'h1', 'script'].includes(tag))).toEqual([])
  const firstCells = [...rendered.matchAll(/<tr>\n<td>(.*)<\/td>/g)].map(([, cell]) => cell)
  expect(firstCells).toEqual(
    NAMES.map((name) => name.replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;')),
  )

  const duckdb = await (await DuckDBInstance.create()).connect()
  const rows = await duckdb.runAndReadAll(
    'SELECT variant, partition::INT, recordsOut::INT FROM read_csv(?)',
    [partscope.path('out.csv')],
  )
  expect(rows.getRows()).toEqual([
    [NAMES[0], 0, 1],
    [NAMES[0], 1, 1],
    ["'=1+1", 0, 0],
    ["'=1+1", 1, 1],
    [NAMES[2], 0, 0],
  ])
  expect(
    JSON.parse(texts[3])
      .traceEvents.filter(({ name }) => name === 'process_name')
      .map(({ args }) => args.name),
  ).toEqual(NAMES)
  expect((await partscope.run('export', comparison.id, 'out.pdf')).stderr).toContain(
    'only the desktop app makes a PDF',
  )
})

test("a trace has a slice for each of a log's 2,801 tasks, and none overlap on a thread", async (context) => {
  needs(context, 'shared')
  const partscope = cli()
  await partscope.run(
    'import',
    sharedPath('data/eventlogs/rapids/db_sim_eventlog'),
    '--report',
    'a.trace.json',
  )
  const slices = JSON.parse(readFileSync(partscope.path('a.trace.json'), 'utf8')).traceEvents.filter(
    ({ ph }) => ph === 'X',
  )
  expect(slices).toHaveLength(2801)
  const overlapping = [...Map.groupBy(slices, ({ tid }) => tid).values()].flatMap((lane) =>
    lane
      .toSorted((a, b) => a.ts - b.ts || a.dur - b.dur)
      .filter((slice, i, all) => i > 0 && slice.ts < all[i - 1].ts + all[i - 1].dur),
  )
  expect(overlapping).toEqual([])
})
