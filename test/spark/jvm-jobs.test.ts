import { join } from 'node:path'
import { expect, test } from 'vitest'
import { mainPlanOf } from '../../engine/analysis/stage-figures.ts'
import { parseJsonLines } from '../support/cli.ts'
import { needs, sharedPath } from '../support/needs.ts'
import { faultsOf, programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import { PROGRAMS } from './rewrite-scripts.ts'

const options = { timeout: SPARK_TIMEOUT_MS }
const DATA = ['--data', sharedPath('data', 'real', 'birdstrikes.csv'), '--partitions', '8']
const ONCE = ['--repeats', '1', '--budget', '300']

test(
  'every derived variant of a Scala job gives the same records, with 10,000 setups against 8',
  options,
  async (context) => {
    needs(context, 'shared')
    const { json } = await programBench(context)
    const setups = {
      map: 10_000,
      mapPartitions: 8,
      'mapPartitions-list': 8,
      'mapPartitions-batch': 8,
      'map-shared': 1,
      'dataset-map': 10_000,
      'dataset-mapPartitions': 8,
      builtin: 0,
    }
    const result = await json(
      'compare',
      join(PROGRAMS, 'jvm', 'Strikes.scala'),
      ...DATA,
      ...ONCE,
      '--variants',
      Object.keys(setups).join(),
    )
    const { runs, verdicts } = result
    expect(Object.fromEntries(runs.map((run) => [run.variant, run.error?.message ?? run.setups]))).toEqual(
      setups,
    )
    expect(verdicts.map(({ output }) => output)).toEqual(Array(7).fill('identical'))
    expect(
      [faultsOf(result, 'map'), faultsOf(result, 'mapPartitions')].map((faults) =>
        faults.filter((one) => !one.startsWith('builtin')),
      ),
    ).toEqual([['setup-per-record Strikes.scala:10'], []])
    expect(runs[1].order?.input).toEqual(runs[1].order?.collected)
    expect(
      runs.slice(5, 7).map((run) => mainPlanOf(run)?.nodes.find(({ name }) => name.startsWith('Map'))?.name),
    ).toEqual(['MapElements', 'MapPartitions'])
  },
)

test(
  'a Java job gives the records of its TypeScript twin, and is swept and projected',
  options,
  async (context) => {
    needs(context, 'shared')
    const { run, json, write, flags } = await programBench(context)
    const job = join(PROGRAMS, 'jvm', 'Strikes.java')
    const twin = write(
      'strikes.ts',
      `export const transform = (row) => ({ state: row['Origin State'], letters: row['Origin State'].length })`,
    )
    const printed = await run('run', job, ...DATA, ...flags, '--variant', 'mapPartitions')
    expect(parseJsonLines(printed.stdout), printed.stderr).toEqual(
      parseJsonLines((await run('run', twin, ...DATA, '--variant', 'map')).stdout),
    )
    const { sweep, projection } = await json(
      'sweep',
      job,
      ...DATA.slice(0, 2),
      '--partitions',
      '4,8',
      ...ONCE,
      '--project-rows',
      '10',
    )
    expect(sweep?.points.map(({ runs }) => runs.map(({ setups }) => setups))).toEqual([
      [10_000, 4],
      [10_000, 8],
    ])
    expect(projection?.runs[0].setups).toBe(100_000)
  },
)

test(
  'the Scala example of closing connections shows its leak and its use after close',
  options,
  async (context) => {
    const result = await (
      await programBench(context)
    ).json('compare', 'example:jvm/ClosingConnections.scala', ...ONCE)
    const codes = result.runs.map(({ variant }) => [
      variant,
      ...faultsOf(result, variant).map((fault) => fault.split(' ')[0]),
    ])
    expect(codes).toEqual([['atTaskEnd'], ['never', 'resource-leak'], ['tooEarly', 'use-after-close']])
  },
)
