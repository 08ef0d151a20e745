import * as fc from 'fast-check'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync, zstdCompressSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { comparisonSchema } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'
import { runSchema } from '../../../engine/model/run.ts'
import { isEventLog, readLogs } from '../../../engine/recordings/event-log/read-logs.ts'
import { cli } from '../../support/cli.ts'
import { scratch } from '../../support/scratch.ts'
import { END, lines, stage, taskEnd } from './events.ts'

const stageIds = async (path: string) => (await readLogs(path))[0].run.stages.map(({ id }) => id)

test('a rolling log is read in the order of its numbers, from its last compact file on', async () => {
  const files = scratch()
  const part = (n: number, id: number, ending = '') =>
    files.write(`log/events_${n}_app${ending}`, lines(stage(id, ['map'], [5])))
  for (let n = 1; n <= 11; n++) part(n, n)
  files.write('log/appstatus_app.inprogress', '')
  files.write('log/.events_1_app.crc', 'x')
  expect(await stageIds(files.path('log'))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])
  part(9, 90, '.compact')
  expect(await stageIds(files.path('log'))).toEqual([10, 11, 90])
  part(13, 13)
  await expect(readLogs(files.path('log'))).rejects.toThrow(/lacks part 12/)
})

test.for([
  ['plain', (text: string) => Buffer.from(text)],
  ['gzip', (text: string) => gzipSync(text)],
  ['zstd', (text: string) => zstdCompressSync(text)],
] as const)(
  'a %s log that is cut anywhere in its last part keeps the earlier tasks, and says so',
  async ([, pack]) => {
    const files = scratch()
    const [first, last] = [pack(lines(stage(0, ['map'], [5, 6]))), pack(lines([taskEnd(1, 100, 7), END]))]
    for (let kept = 1; kept < last.length - 40; kept += 7) {
      const [{ run, warnings }] = await readLogs(
        files.write('log', Buffer.concat([first, last.subarray(0, kept)])),
      )
      expect([run.stages[0].tasks.length, run.spark?.ended, warnings.at(-1)]).toEqual([
        2,
        false,
        expect.stringContaining('has no end'),
      ])
    }
  },
)

test('a resubmitted task counts once, and failed attempts count in totals but not in quantiles', async () => {
  const events = [
    ...stage(0, ['map'], [10, 20]),
    taskEnd(0, 0, 10, 'Resubmitted'),
    taskEnd(0, 50, 1000, 'ExceptionFailure'),
    END,
  ]
  const [{ tasks, spark }] = (await readLogs(scratch().write('log', lines(events))))[0].run.stages
  expect(tasks.map(({ status, spark }) => [status, spark?.resubmitted])).toEqual([
    ['ok', true],
    ['ok', undefined],
    ['failed', undefined],
  ])
  expect([spark?.totals.runMs, spark?.summary.runMs]).toEqual([1030, [10, 10, 20, 20, 20]])
})

test('a damaged line is named, and a file that is no log is refused', async () => {
  const files = scratch()
  const damaged = files.write(
    'log',
    `${lines(stage(0, ['map'], [5]))}{"Event":"SparkListenerTaskEnd", oops}\n${lines([END])}`,
  )
  expect((await readLogs(damaged))[0].warnings).toEqual([
    expect.stringContaining('log, line 4: not an event'),
  ])
  const table = files.write('orders.jsonl', '{"Event":1,"id":1}\n')
  await expect(readLogs(table)).rejects.toThrow(/orders\.jsonl is not a Spark event log/)
  expect([await isEventLog(damaged), await isEventLog(table), await isEventLog(files.path('none'))]).toEqual([
    true,
    false,
    false,
  ])
})

test('a log with any bytes changed gives a valid run or a clear error', async () => {
  const files = scratch()
  const text = lines([...stage(0, ['map', 'filter'], [5, 6]), END])
  const logs = [
    Buffer.from(text),
    gzipSync(text),
    zstdCompressSync(text),
    Buffer.from(`ZV\0\0\x03{}\n`),
    Buffer.from('LZ4Block'.padEnd(60, '\x01')),
  ]
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...logs),
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
      async (log, changes) => {
        const bytes = Buffer.from(log)
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte
        const result = await readLogs(files.write('log', bytes)).catch((error) => error)
        expect(
          result instanceof InputError || runSchema.safeParse(result[0]?.run).success,
          String(result),
        ).toBe(true)
      },
    ),
    { seed: 8, numRuns: 400 },
  )
})

test('passwords and tokens reach neither the result, the report nor the history', async () => {
  const it = cli()
  const settings = {
    'spark.hadoop.fs.s3a.secret.key': 'SECRET-1',
    'spark.executorEnv.WAREHOUSE': 'jdbc:mysql://db/x?password=SECRET-2',
    'spark.master': 'k8s://admin:SECRET-3@cluster',
    'spark.sql.adaptive.note': 'SECRET-4',
    'spark.executor.memory': '4g',
  }
  const failure = {
    'Failure Reason':
      'No access with SECRET-1 to jdbc:mysql://admin:SECRET-5@db/x?password=SECRET-2&ssl=1\n\tat SECRET-6',
  }
  const log = it.write(
    'log',
    lines([
      { Event: 'SparkListenerEnvironmentUpdate', 'Spark Properties': settings },
      ...stage(0, ['map'], [5], failure),
      END,
    ]),
  )
  const { code, stdout } = await it.run('import', log, '--json', '--report', 'report.json')
  const [{ spark, stages }] = comparisonSchema.parse(JSON.parse(stdout)).runs
  expect([code, spark?.settings]).toEqual([0, { 'spark.executor.memory': '4g' }])
  expect(stages[0].spark?.failure).toBe(
    'No access with [hidden] to jdbc:mysql://[hidden]@db/x?password=[hidden]&ssl=1',
  )
  const history = readdirSync(it.home)
    .filter((name) => name.startsWith('history'))
    .map((name) => join(it.home, name))
  expect(history).not.toEqual([])
  for (const path of [it.path('report.json'), ...history])
    expect(readFileSync(path, 'latin1')).not.toContain('SECRET')
})

test('two logs have their stages paired by their operators, with what changed', async () => {
  const it = cli()
  const before = [
    ...stage(0, ['textFile', 'map'], [4000, 4000]),
    ...stage(1, ['groupByKey', 'mapValues', 'filter'], [10]),
    ...stage(2, ['sortBy'], [10]),
    END,
  ]
  const after = [
    ...stage(5, ['textFile', 'mapPartitions'], [100, 100, 9000, 100]),
    ...stage(6, ['sortBy'], [11]),
    END,
  ]
  const { stdout } = await it.run(
    'import',
    it.write('before', lines(before)),
    it.write('after', lines(after)),
    '--json',
  )
  const { verdicts, findings } = comparisonSchema.parse(JSON.parse(stdout))
  expect(
    verdicts[0].stages?.map(({ baseline, variant, changes }) => [baseline?.id, variant?.id, changes]),
  ).toEqual([
    [
      0,
      5,
      ['Without map', 'With mapPartitions', 'Tasks: 2 → 4', 'Time: 4 s → 9 s', 'Input records: 20 → 40'],
    ],
    [1, undefined, ['Gone']],
    [2, 6, []],
  ])
  expect(findings).toMatchObject([{ code: 'skew', variant: 'after', chart: { stage: 5, partition: 2 } }])
  expect((await it.run('import', 'missing')).code).toBe(2)
})
