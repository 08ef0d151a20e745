import { existsSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { cli } from '../../support/cli.ts'
import { needs, sharedPath } from '../../support/needs.ts'

const DOUBLE = `
export const data = [1, 2, 3, 4]
export const partitions = 2
export const setup = () => ({ factor: 2 })
export const transform = (n, { factor }) => n * factor
`

test('10,000 bird strikes in 8 partitions take 10,000 setups against 8, for the same output', async (context) => {
  needs(context, 'shared')
  const partscope = cli()
  partscope.write(
    'job.ts',
    `export const setup = (): string => 'checked'
     export const transform = (strike: object, mark: string) => ({ ...strike, mark })`,
  )
  const data = sharedPath('data', 'real', 'birdstrikes.csv')
  const { code, comparison } = await partscope.compare(
    'job.ts',
    '--data',
    data,
    '--partitions',
    '8',
    '--repeats',
    '2',
  )

  expect(code).toBe(0)
  expect(comparison.runs).toMatchObject([
    { variant: 'map', status: 'ok', setups: 10_000, records: { in: 10_000, out: 10_000 } },
    { variant: 'mapPartitions', status: 'ok', setups: 8, records: { in: 10_000, out: 10_000 } },
  ])
  expect(comparison.verdicts).toMatchObject([{ baseline: 'map', output: 'identical' }])
})

test('without --json it prints a table and the verdict', async () => {
  const partscope = cli()
  const { code, stdout } = await partscope.run('compare', partscope.write('job.js', DOUBLE), '--repeats', '3')
  const [{ summary }] = JSON.parse((await partscope.run('history', '--json')).stdout)

  expect(code).toBe(0)
  expect(stdout).toMatch(/^map +ok .* 3 +4 +4 /m)
  expect(stdout).toMatch(/^mapPartitions +ok .* 3 +2 +4 /m)
  expect(stdout).toContain(summary)
})

test('each flag reaches the comparison', async () => {
  const partscope = cli()
  const flags =
    '--variants mapPartitions-list,map --partitions 3 --workers 1 --repeats 2 --heap-limit 300 --budget 50.5'
  const { comparison } = await partscope.compare(partscope.write('job.js', DOUBLE), ...flags.split(' '))

  expect(comparison.runs.map((run) => run.variant)).toEqual(['mapPartitions-list', 'map'])
  expect(comparison.settings).toMatchObject({
    partitions: 3,
    workers: 1,
    repeats: 2,
    heapLimitMb: 300,
    budgetSeconds: 50.5,
  })
})

test('what a job prints goes to standard error, and leaves the JSON whole', async () => {
  const partscope = cli()
  const job = partscope.write('job.js', `${DOUBLE}\nexport const teardown = () => console.log('closing')`)
  const { comparison, stderr } = await partscope.compare(job, '--repeats', '1')
  expect(comparison.verdicts[0].output).toBe('identical')
  expect(stderr).toContain('closing')
})

test('a failed run exits 1, names its line and record, and keeps the other run', async () => {
  const partscope = cli()
  partscope.write(
    'job.ts',
    `export const data = [{ sku: 'P101' }, { sku: 'P999' }]
     export const variants = {
       lenient: (rdd) => rdd.map((order) => order),
       strict: (rdd) => rdd.map((order) => { if (order.sku === 'P999') throw new Error('unknown'); return order }),
     }`,
  )
  const { code, stdout, stderr } = await partscope.run('compare', 'job.ts', '--repeats', '1')

  expect(code).toBe(1)
  expect(stdout).toMatch(/^lenient +ok /m)
  expect(stdout).toMatch(/^strict +failed /m)
  expect(stderr).toContain('job.ts:4')
  expect(stderr).toContain('record: {"sku":"P999"}')
})

test('a run that its budget stops exits 0', async () => {
  const partscope = cli()
  const job = partscope.write('job.js', 'export const data = [1]\nexport function transform() { for (;;); }')
  const { code, comparison } = await partscope.compare(job, '--variants', 'map', '--budget', '0.5')
  expect(comparison.runs[0].status).toBe('stopped')
  expect(code).toBe(0)
})

test('a saved comparison is listed and exported by a later process', async () => {
  const partscope = cli()
  const { stdout, comparison } = await partscope.compare(partscope.write('job.js', DOUBLE), '--repeats', '1')
  const shortId = comparison.id.slice(0, 8)

  expect(JSON.parse((await partscope.run('history', '--json')).stdout)).toMatchObject([
    { id: comparison.id, job: 'job.js' },
  ])
  expect((await partscope.run('history')).stdout).toMatch(new RegExp(`^${shortId} .* job.js`, 'm'))
  expect(await partscope.run('export', shortId, 'out.json')).toMatchObject({ code: 0, stdout: '' })
  expect(JSON.parse(readFileSync(partscope.path('out.json'), 'utf8'))).toEqual(JSON.parse(stdout))
})

test('two processes can start a history at once', async () => {
  const partscope = cli()
  const job = partscope.write('job.js', DOUBLE)
  await Promise.all([1, 2].map(() => partscope.compare(job, '--repeats', '1')))
  expect(JSON.parse((await partscope.run('history', '--json')).stdout)).toHaveLength(2)
})

test('--no-save keeps it out of the history, and --report still writes', async () => {
  const partscope = cli()
  const job = partscope.write('job.js', DOUBLE)
  const { comparison, stderr } = await partscope.compare(
    job,
    '--repeats',
    '1',
    '--no-save',
    '--report',
    'r.html',
  )

  expect(readFileSync(partscope.path('r.html'), 'utf8')).toContain(comparison.id)
  expect(stderr).toContain(partscope.path('r.html'))
  expect((await partscope.run('history', '--json')).stdout).toBe('[]\n')
})

test('the examples are listed with files that exist', async () => {
  const examples: { id: string; path: string }[] = JSON.parse((await cli().run('examples', '--json')).stdout)
  expect(examples[0].id).toBe('enrich-orders')
  expect(examples.filter(({ path }) => !existsSync(path))).toEqual([])
})
