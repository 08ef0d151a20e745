import { expect, test } from 'vitest'
import { tasksOf } from '../../engine/analysis/run-totals.ts'
import { parseJsonLines } from '../support/cli.ts'
import { needs, sharedPath } from '../support/needs.ts'
import { SPARK_TIMEOUT_MS, sparkCli } from './pyspark.ts'
import { standaloneMaster } from './standalone.ts'

const DATA = ['--data', sharedPath('data', 'real', 'birdstrikes.csv'), '--partitions', '8']

test(
  'on birdstrikes.csv it makes 10,000 setups against 8 and the output of its twin, locally and on a cluster',
  { timeout: SPARK_TIMEOUT_MS },
  async (context) => {
    needs(context, 'shared', 'java', 'python')
    const partscope = sparkCli()
    const job = ['example:enrich-orders.py', ...DATA, ...partscope.quick]
    const twin = await partscope.run('run', 'example:enrich-orders', ...DATA, '--variant', 'map')
    const printed = await partscope.run('run', ...job, '--master', 'local[2]', '--variant', 'mapPartitions')
    expect(parseJsonLines(printed.stdout), printed.stderr).toHaveLength(10_000)
    expect(printed.stdout === twin.stdout).toBe(true)

    const local = await partscope.compare(...job, '--repeats', '1', '--master', 'local[2]')
    const waiting = ['--conf', 'spark.cores.max=2', '--conf', 'spark.scheduler.minRegisteredResourcesRatio=1']
    const cluster = await partscope.compare(
      ...job,
      '--repeats',
      '1',
      '--master',
      await standaloneMaster(),
      ...waiting,
    )
    for (const { comparison } of [local, cluster]) {
      expect(comparison.runs).toMatchObject([
        { variant: 'map', setups: 10_000, teardowns: 10_000, records: { in: 10_000, out: 10_000 } },
        { variant: 'mapPartitions', setups: 8, teardowns: 8, records: { in: 10_000, out: 10_000 } },
      ])
      expect(tasksOf(comparison.runs[0]).map(({ setups }) => setups)).toEqual(Array(8).fill(1250))
      expect(comparison.verdicts[0].output).toBe('identical')
      expect(comparison.findings).toMatchObject([{ code: 'setup-per-record', variant: 'map' }])
      expect(comparison.settings?.workers).toBe(2)
    }
    const [here, there] = [local, cluster].map(({ comparison }) => comparison.runs[0])
    expect(there.fingerprint).toEqual(here.fingerprint)
    expect(new Set(cluster.comparison.runs.flatMap(tasksOf).map(({ worker }) => worker))).toEqual(
      new Set(['0', '1']),
    )
  },
)
