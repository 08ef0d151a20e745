// The scripts in test/fixtures/cases/pyspark. The first line of each gives its right answer.
import { expect, test, type TestContext } from 'vitest'
import { mainPlanOf } from '../../engine/analysis/stage-figures.ts'
import { MB } from '../../engine/model/units.ts'
import { casePath, faultsOf, placeIn, programBench, type Where } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'

const at = (name: string, text: string): string => placeIn(casePath(name), text)

const CASES: Record<string, (context: TestContext, where: Where) => Promise<void>> = {
  async 'psycopg2 connects for each row, and its rewrite gives the same sum'(context, where) {
    const { spark, postgres } = await programBench(context, ['postgres'], where)
    const result = await spark(
      casePath('pg_before.py'),
      casePath('pg_after.py'),
      '--fail-on',
      'setup-per-record',
    )
    const { runs, verdicts, code, stdout } = result
    expect([runs.map(({ setups }) => setups), await postgres.connections()]).toEqual([[400, 4], 404])
    const place = at('pg_before.py', 'psycopg2.connect')
    expect(runs[0].sites).toContainEqual(
      expect.objectContaining({ place, call: 'psycopg2.connect', kind: 'setup', calls: 400, closed: 400 }),
    )
    expect(faultsOf(result)).toEqual([
      `round-trip-per-record ${at('pg_after.py', 'cur.execute')}`,
      `setup-per-record ${place}`,
    ])
    expect(runs[0].lines?.[0].place).toBe(place)
    expect(runs[0].stages[0].name).toMatch(/^sum at pg_before\.py:\d+: enrich \(pg_before\.py:6\)$/)
    expect([verdicts[0].output, code]).toEqual(['identical', 1])
    expect(stdout).not.toContain('hunter2')
  },

  async 'a rewrite that loses every row gives different output'(context, where) {
    const { spark, http } = await programBench(context, ['http'], where)
    const result = await spark(casePath('http_before.py'), casePath('http_after_wrong.py'))
    const { runs, verdicts, findings, summary } = result
    expect([runs.map(({ setups }) => setups), await http.connections()]).toEqual([[200, 2], 202])
    expect(faultsOf(result)).toEqual([
      `iterator-reused ${at('http_after_wrong.py', 'for r in rows')}`,
      `setup-per-record ${at('http_before.py', 'requests.get')}`,
    ])
    expect(verdicts[0].output).toBe('different')
    expect(summary).toContain(
      `the write at ${at('http_after_wrong.py', 'df.write')} gives 0 rows instead of 200`,
    )
    expect(findings.find(({ code }) => code === 'setup-per-record')?.fix?.pyspark).toContain('pandas_udf')
    expect(
      mainPlanOf(runs[0])
        ?.nodes.map(({ name }) => name)
        .join(),
    ).toMatch(/^(?!.*CollectMetrics).*EvalPython/)
  },

  async 'three faults are each named at their line'(context, where) {
    const result = await (await programBench(context, [], where)).spark(casePath('three_faults.py'))
    expect(faultsOf(result)).toEqual([
      `recomputed ${at('three_faults.py', 'def enrich')}`,
      `round-trip-per-record ${at('three_faults.py', 'db.commit')}`,
      `setup-per-record ${at('three_faults.py', 'pickle.load')}`,
    ])
    expect(result.findings.find(({ code }) => code === 'recomputed')?.evidence).toMatchObject({
      times: 3,
      records: 1200,
    })
  },

  async 'connections under show are counted, or said not to be'(context, where) {
    const { spark, http } = await programBench(context, ['http'], where)
    const { runs, summary, code } = await spark(casePath('show.py'), '--fail-on', 'resource-leak,not-checked')
    if (runs[0].setups === undefined)
      expect([summary, code]).toEqual([expect.stringContaining('not counted'), 1])
    else expect([runs[0].setups, code]).toEqual([await http.connections(), 0])
  },

  async 'connections behind a filter count, in a pandas UDF and in foreachPartition'(context, where) {
    const { spark, http, redis } = await programBench(context, ['http', 'redis'], where)
    const result = await spark(casePath('filtered.py'))
    expect([result.runs[0].setups, await http.connections(), await redis.connections()]).toEqual([
      600, 300, 300,
    ])
    expect(faultsOf(result)).toEqual(
      ['from_url', 'requests.get'].map((text) => `setup-per-record ${at('filtered.py', text)}`),
    )
  },

  async "a failed attempt's connections are shown apart, and a pool is no fault"(context, where) {
    const { spark, http } = await programBench(context, ['http', 'redis'], where)
    const result = await spark(casePath('retry.py'))
    const place = at('retry.py', 'the mistake')
    expect(faultsOf(result)).toEqual([`setup-per-record ${place}`, 'task-failures'])
    expect(result.runs[0].sites?.find((site) => site.place === place && site.connection)).toMatchObject({
      calls: 60,
      failedCalls: 21,
    })
    expect(await http.connections()).toBe(81)
    expect(result.runs[0].failures).toEqual([{ reason: 'OSError in Python', tasks: 1 }])
  },

  async 'forty partitions under coalesce are no fault, and their memory is not added up'(context, where) {
    const result = await (await programBench(context, ['redis'], where)).spark(casePath('coalesce.py'))
    const printed = Math.max(...[...result.stderr.matchAll(/max\(mb\)=(\d+)/g)].map(([, mb]) => Number(mb)))
    expect([faultsOf(result), result.runs[0].setups]).toEqual([[], 40])
    expect(Math.abs(result.runs[0].peakPythonResidentBytes! / MB - printed)).toBeLessThan(20)
  },

  async 'cartesian needs no more memory than it does unwatched'(context, where) {
    const { spark, unwatched } = await programBench(context, [], where)
    const peakOf = (text: string): number => Number(/\(16769025, (\d+)\)/.exec(text)![1])
    const result = await spark(casePath('cartesian.py'))
    expect(peakOf(result.stderr)).toBeLessThan(peakOf(await unwatched(casePath('cartesian.py'))) + 20)
    expect(faultsOf(result)).toEqual([])
  },

  async 'a model that is loaded for each row, a held partition and a missing cache are found'(
    context,
    where,
  ) {
    const { spark, http } = await programBench(context, ['http'], where)
    const result = await spark(...['model.py', 'hold.py', 'twice.py'].map(casePath))
    const place = at('model.py', 'joblib.load')
    expect(faultsOf(result, 'model.py')).toEqual([`setup-per-record ${place}`])
    expect(result.runs[0]).toMatchObject({ setups: 0, sites: [{ place, call: 'joblib.load', calls: 200 }] })
    expect(faultsOf(result, 'hold.py')).toEqual([`materialized-partition ${at('hold.py', 'list(rows)')}`])
    expect(faultsOf(result, 'twice.py')).toContain(`recomputed ${at('twice.py', 'def fetch')}`)
    expect([result.runs[2].steps?.[0].records, http.requests()]).toEqual([401, 401])
  },
}

/** The first few are the main ones. */
export function testCases(where: Where, from: number, to?: number): void {
  for (const [name, run] of Object.entries(CASES).slice(from, to))
    test(name, { timeout: SPARK_TIMEOUT_MS }, (context) => run(context, where))
}
