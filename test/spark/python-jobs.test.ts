import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { beforeEach, expect, test, vi } from 'vitest'
import { tasksOf } from '../../engine/analysis/run-totals.ts'
import { MB } from '../../engine/model/units.ts'
import { isRunning } from '../../engine/processes/process-ids.ts'
import { needs } from '../support/needs.ts'
import { notedPids } from './noted-pids.ts'
import { SPARK_TIMEOUT_MS, sparkCli } from './pyspark.ts'

beforeEach((context) => needs(context, 'posix'))

const options = { timeout: SPARK_TIMEOUT_MS }

// Spark takes long to start, so one job holds a variant for each behaviour.
const MANY = `import time
from operator import add
from rules import key_of
partitions = 2
heap_limit_mb = 30

def data():
    return ({"n": n, "x": 1 / (n + 3)} for n in range(1000))

def setup():
    time.sleep(0.05)

def fails(row):
    print("at", row["n"])
    return 1 / (row["n"] - 507)

def slow(rdd, ctx):
    return rdd.map(lambda row: ctx.setup())

pairs = lambda rdd: rdd.map(lambda row: (key_of(row), row["x"]))
fat = lambda row: bytes(20_000)
variants = {
    "grouped": lambda rdd: pairs(rdd).groupByKey().mapValues(sum),
    "reduced": lambda rdd: pairs(rdd).reduceByKey(add),
    "short": lambda rdd: pairs(rdd).reduceByKey(add).filter(lambda pair: pair[0] != 3),
    "lazy": lambda rdd: rdd.mapPartitions(lambda rows: (len(fat(row)) for row in rows)),
    "listed": lambda rdd: rdd.mapPartitions(lambda rows: map(len, [fat(row) for row in rows])),
    "huge": lambda rdd: rdd.mapPartitions(lambda rows: map(len, [fat(row) * 5 for row in rows])),
    "fails": lambda rdd: rdd.map(fails),
    "counted": lambda rdd: rdd.count(),
    "shared": lambda rdd, ctx: rdd.map(lambda row: ctx.shared()),
    "slow": slow,
}
`

test(
  'the variants of a Python job are counted, compared, limited and stopped as on threads',
  options,
  async (context) => {
    needs(context, 'java', 'python')
    const partscope = sparkCli()
    partscope.write('jobs/rules.py', 'def key_of(row):\n    return row["n"] % 5\n')
    partscope.write('jobs/json.py', MANY)
    const secret = ['--conf', 'spark.hadoop.fs.s3a.secret.key=hunter2hunter2', '--conf', 'spark.task.cpus=1']
    const flags = ['--workers', '2', '--repeats', '1', '--budget', '15', ...partscope.quick, ...secret]
    const { code, comparison, stdout, stderr } = await partscope.compare('jobs/json.py', ...flags)
    const run = Object.fromEntries(comparison.runs.map((one) => [one.variant, one]))
    const verdict = Object.fromEntries(comparison.verdicts.map((one) => [one.variant, one]))
    const raised = comparison.findings.map((finding) => `${finding.code} ${finding.variant}`)

    // Five keys in each of two partitions.
    expect(run.reduced, stderr).toMatchObject({ shuffledRecords: 10, records: { in: 1000, out: 5 } })
    expect(verdict.reduced).toMatchObject({
      output: 'identical',
      difference: { onlyInBaseline: 0, onlyInVariant: 0 },
    })
    expect(verdict.short).toMatchObject({
      output: 'different',
      difference: { onlyInBaseline: 1, onlyInVariant: 0 },
    })
    expect(verdict.short.difference?.first?.baseline[0].record).toMatch(/^\[3,/)
    expect(raised).toContain('combine-before-shuffle grouped')
    expect(run.counted.records).toEqual({ in: 1000, out: 1 })

    // 500 records of 20,000 bytes.
    expect(run.listed.peakPythonHeapBytes! / 1e7).toBeCloseTo(1, 1)
    expect(run.lazy.peakPythonHeapBytes).toBeLessThan(MB)
    expect(raised.filter((line) => line.startsWith('materialized'))).toEqual([
      'materialized-partition huge',
      'materialized-partition listed',
    ])
    expect(run.lazy.order?.input).toEqual(run.lazy.order?.collected)
    expect(run.huge.error?.kind).toBe('heap-limit')

    expect(run.fails.error).toMatchObject({ partition: 1, recordIndex: 507, place: 'json.py:15' })
    expect(run.fails.error?.message).toMatch(/at json\.py:15: ZeroDivisionError: division by zero$/)
    expect(stderr).toContain('at 507\n')
    expect(stderr + stdout).not.toMatch(/org\.apache\.spark\.api|\tat /)
    expect(code).toBe(1)

    expect([1, 2]).toContain(run.shared.setups)
    expect(run.slow.status).toBe('stopped')
    expect(run.slow.progress?.setups).toBeGreaterThan(0)
    expect(run.slow.progress?.setups).toBe(run.slow.progress?.records.in)
    expect(raised).toContain('setup-per-record slow')

    expect(comparison.settings).toMatchObject({ master: 'local[2]', conf: { 'spark.task.cpus': '1' } })
    expect(stdout).not.toContain('hunter2')
    expect(readdirSync(join(partscope.home, 'scratch'))).toEqual([])
  },
)

test(
  'a UDF, mapInPandas and SQL give the rows that map gives, each by its own plan',
  options,
  async (context) => {
    needs(context, 'java', 'python')
    const partscope = sparkCli('pandas', 'pyarrow')
    partscope.write('sales.csv', 'the.item,units,usd\nLaptop,1,1200\nMouse,,29.95\n,3,89.5\n')
    partscope.write(
      'job.py',
      `data, partitions = "sales.csv", 2
setup = lambda: 0.5
transform = lambda sale, rate: {**sale, "half": sale["usd"] * rate}
sql = "SELECT *, usd * 0.5D AS half FROM input"
from pyspark.sql.functions import udf
halve = udf(lambda usd: usd * 0.5, "double")
variants = {"own": lambda rdd, ctx: ctx.dataframe.withColumn("half", halve("usd"))}`,
    )
    const flags = [
      '--variants',
      'map,udf,mapInPandas,builtin,own',
      '--repeats',
      '1',
      '--workers',
      '1',
      ...partscope.quick,
    ]
    const { comparison, stderr } = await partscope.compare('job.py', ...flags)
    expect(
      comparison.verdicts.map(({ output }) => output),
      stderr,
    ).toEqual(Array(4).fill('identical'))
    expect(comparison.runs.map(({ setups }) => setups).slice(0, 4)).toEqual([3, 3, 2, 0])
    // As Scala cuts three rows in two.
    expect(tasksOf(comparison.runs[0]).map(({ records }) => records?.in)).toEqual([1, 2])
    const [udf, pandas, builtin] = comparison.runs
      .slice(1)
      .map(({ spark }) => spark?.sqlPlans.at(-1)?.nodes ?? [])
    expect(udf).toContainEqual(
      expect.objectContaining({ name: expect.stringMatching(/EvalPython$/), rows: 3 }),
    )
    expect(pandas.map(({ name }) => name)).toContain('MapInPandas')
    expect(builtin.slice(1).map(({ codegen }) => codegen)).toEqual([1, 1])
    expect(comparison.runs[3].peakPythonHeapBytes).toBeUndefined()
    expect(comparison.runs[4].peakPythonHeapBytes, 'a UDF made once is still inspected').toBeGreaterThan(0)
  },
)

test(
  'Spark reads an address itself, and Cancel ends its application and keeps what was measured',
  options,
  async (context) => {
    needs(context, 'java', 'python')
    const partscope = sparkCli()
    const [data, note] = [partscope.write('words.txt', 'a\nb\nc\n'), partscope.path('pids')]
    partscope.write(
      'job.py',
      `import os
def endless(word):
    with open(${JSON.stringify(note)}, "w") as file:
        file.write(f"{os.getpid()} {os.getppid()}")
    while True:
        pass
variants = {"upper": lambda rdd: rdd.map(str.upper), "endless": lambda rdd: rdd.map(endless)}`,
    )
    const { child, done } = partscope.start(
      'compare',
      'job.py',
      '--data',
      pathToFileURL(data).href,
      '--json',
      ...partscope.quick,
    )
    const pids = await notedPids(note)
    child.kill('SIGINT')
    const { stdout, stderr } = await done
    expect(JSON.parse(stdout || '{}'), stderr).toMatchObject({
      dataset: { rows: 3 },
      runs: [
        { status: 'ok', records: { in: 3, out: 3 } },
        { status: 'stopped', progress: { cancelled: true } },
      ],
    })
    await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), { timeout: 20_000 })
  },
)
