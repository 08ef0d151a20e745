import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { comparisonSchema } from '../../../engine/model/comparison.ts'
import { cli } from '../../support/cli.ts'

const LOOKUP = `export const data = Array.from({ length: 24 }, (_, i) => i)
export const setup = () => ({}), transform = (x) => x, transformBatch = (xs) => xs`
const QUICK = ['--repeats', '1', '--workers', '1']

test('--fail-on exits 1 on a code that is raised, 0 on one that is not, and 2 on one that does not exist', async () => {
  const it = cli()
  const job = it.write('job.ts', LOOKUP)
  const failed = await it.run('compare', job, ...QUICK, '--fail-on', 'skew,setup-per-record')
  expect([failed.code, failed.stderr]).toEqual([
    1,
    expect.stringContaining('--fail-on matched: setup-per-record'),
  ])
  expect(failed.stdout).toMatch(/setup-per-record \(map\): map made 24 setups.*\n {4}rdd\.mapPartitions/)
  expect((await it.run('compare', job, ...QUICK, '--fail-on', 'skew,different-output')).code).toBe(0)
  const unknown = await it.run('compare', job, '--fail-on', 'skwe')
  expect([unknown.code, unknown.stderr]).toEqual([2, expect.stringContaining('There is no code "skwe"')])
})

test('different output fails on request and shows its records, which stay out of a report', async () => {
  const it = cli()
  const data = it.write('people.csv', 'name\nAda\nGrace\n')
  const job = it.write(
    'job.ts',
    `export const variants = { all: (rdd) => rdd, short: (rdd) => rdd.filter((row) => row.name.length < 4) }`,
  )
  const { code, stdout } = await it.run(
    'compare',
    job,
    '--data',
    data,
    ...QUICK,
    '--fail-on',
    'different-output',
    '--report',
    'r.json',
  )
  expect([code, stdout]).toEqual([1, expect.stringContaining('Only in all:\n  2: {"name":"Grace"}')])
  expect(readFileSync(it.path('r.json'), 'utf8')).not.toContain('Grace')
})

test('a slow setup on a million records is stopped by the budget, with a bound, a projection and its finding', async () => {
  const it = cli()
  const job = it.write(
    'job.ts',
    `export function* data() { for (let i = 0; i < 1e6; i++) yield i }
    export const setup = () => new Promise((resolve) => setTimeout(resolve, 50)), transform = (x) => x`,
  )
  const { code, comparison } = await it.compare(
    job,
    '--workers',
    '1',
    '--partitions',
    '2',
    '--budget',
    '5',
    '--repeats',
    '1',
  )
  const [{ status, progress }] = comparison.runs
  expect([code, status, comparison.findings[0].code]).toEqual([0, 'stopped', 'setup-per-record'])
  expect(comparison.findings[0].message).toContain('one for each partition makes 2')
  // A million setups of 50 ms are 13.9 hours, and a timer is never early.
  expect(progress?.projectedMs).toBeGreaterThan(13 * 3600_000)
  expect(progress?.projectedMs).toBeCloseTo((progress!.elapsedMs / progress!.records.in) * 1e6, -1)
  expect(comparison.verdicts[0]).toMatchObject({
    time: 'faster',
    output: 'unknown',
    speedup: { low: expect.any(Number) },
  })
  expect(comparison.summary).toMatch(/at least .*× faster.*projected/)
})

test('a sweep runs every combination, names the best and is saved with its projection', async () => {
  const it = cli()
  const lists = [
    '--partitions',
    '6,2',
    '--workers',
    '1',
    '--batch-size',
    '2,5',
    '--variants',
    'map,mapPartitions-batch',
  ]
  const { code, stdout } = await it.run(
    'sweep',
    it.write('job.ts', LOOKUP),
    ...lists,
    '--repeats',
    '1',
    '--project-rows',
    '10',
    '--json',
  )
  const { id, sweep, settings, projection } = comparisonSchema.parse(JSON.parse(stdout))
  expect(code).toBe(0)
  expect(
    sweep?.points.map(({ partitions, batchSize, runs }) => [
      partitions,
      batchSize,
      ...runs.map(({ setups }) => setups),
    ]),
  ).toEqual([
    [2, 2, 24, 2],
    [2, 5, 24, 2],
    [6, 2, 24, 6],
    [6, 5, 24, 6],
  ])
  const best = sweep!.points[sweep!.best!.point]
  const times = (points: (typeof best)[]) =>
    Math.min(...points.flatMap(({ runs }) => runs.map(({ wallMs }) => wallMs!.median)))
  expect([times([best]), settings?.partitions]).toEqual([times(sweep!.points), best.partitions])
  expect(projection?.runs.map(({ setups }) => setups)).toEqual([240, best.partitions])
  expect(JSON.parse((await it.run('history', '--json')).stdout)).toMatchObject([{ id }])
  expect((await it.run('sweep', 'job.ts')).code).toBe(2)
})
