// A real IPython kernel, in a new virtual environment that has the wheel.
import { execFile, spawn } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { gunzipSync } from 'node:zlib'
import { expect, onTestFinished, test, type TestContext } from 'vitest'
import { comparisonSchema } from '../../engine/model/comparison.ts'
import { endTree } from '../../engine/processes/process-tree.ts'
import { pythonPackage } from '../../scripts/setup/python.js'
import { freePort } from '../support/servers.ts'
import { faultsOf, programBench, type Where } from './programs.ts'
import { QUICK_CONF, SPARK_TIMEOUT_MS } from './pyspark.ts'

const options = { timeout: SPARK_TIMEOUT_MS }
const run = promisify(execFile)

async function notebookBench(context: TestContext, where: Where) {
  const bench = await programBench(context, ['http'], where)
  const { env, folder, path } = bench
  const python = path('venv', 'bin', 'python')
  await run(env.PYSPARK_PYTHON!, ['-m', 'venv', '--without-pip', path('venv')])
  const wheel = (await bench.run('wheel')).stdout.trim()
  await run(env.PYSPARK_PYTHON!, ['-m', 'pip', '--python', python, 'install', '--no-index', '--quiet', wheel])
  return {
    ...bench,
    async cells(...cells: string[]): Promise<{ text: string; html: string; error: string }[]> {
      const PYTHONPATH = [env.PYTHONPATH, pythonPackage('notebook').folder].join(delimiter)
      const words = [join(import.meta.dirname, 'run_notebook.py'), JSON.stringify(cells), path('shown.json')]
      await run(python, words, {
        cwd: folder,
        env: { ...env, PYTHONPATH, IPYTHONDIR: path('ipython') },
        maxBuffer: Infinity,
      })
      return JSON.parse(readFileSync(path('shown.json'), 'utf8'))
    },
    async open(...names: string[]) {
      const { stdout, stderr } = await bench.run('import', ...names, '--json')
      return comparisonSchema.parse(JSON.parse(stdout || JSON.stringify(stderr)))
    },
  }
}

const FUNCTIONS = `import os, requests
from pyspark.sql import functions as F
URL = os.environ["CASE_HTTP"]

@F.udf("string")
def fetch(n):
    return requests.get(f"{URL}/{n}", params={"token": os.environ["PATH"][:0] + "hunter" + str(2)}).text

def fetch_all(frames):
    with requests.Session() as session:
        for frame in frames:
            yield frame.assign(body=[session.get(f"{URL}/{n}?token=hunter{2}").text for n in frame.id])

numbers = spark.range(60, numPartitions=2)
earlier = numbers.withColumn("body", fetch("id"))`
const SLOW = `with partscope.record("slow.partscope"):\n    rows = numbers.withColumn("body", fetch("id")).collect()`
const QUICK = `%%partscope quick.partscope\nrows = numbers.mapInPandas(fetch_all, "id long, body string").collect()\nlen(rows)`
const EARLIER = `with partscope.record("earlier.partscope", source=False):\n    earlier.collect()`

async function expectRecorded(
  bench: Awaited<ReturnType<typeof notebookBench>>,
  start: string,
  ...more: string[]
) {
  const shown = await bench.cells(
    `import partscope\nfrom pyspark.sql import SparkSession\n${start}`,
    FUNCTIONS,
    SLOW,
    QUICK,
    EARLIER,
    ...more,
  )
  expect(shown.slice(0, 5).map(({ error }) => error)).toEqual(Array(5).fill(''))
  expect(shown[2].html).toContain('<td>cell 2:7</td><td>requests.get</td><td>connection</td><td>60</td>')
  expect(shown[3].text).toMatch(/quick\.partscope[^]*60$/)

  const both = await bench.open('slow.partscope', 'quick.partscope')
  expect(both.runs.map(({ setups }) => setups)).toEqual([60, 2])
  expect([faultsOf(both, 'slow.partscope'), both.verdicts[0].output]).toEqual([
    ['setup-per-record cell 2:7'],
    'identical',
  ])
  expect(both.runs[0].sources).toContainEqual({ name: 'cell 2', path: 'cell 2', source: `${FUNCTIONS}\n` })
  expect(both.runs[1].outputs).toMatchObject([{ action: 'collect', place: 'cell 4:2', records: 60 }])
  expect(gunzipSync(readFileSync(bench.path('slow.partscope'))).toString()).not.toMatch(
    /hunter2|127\.0\.0\.1/,
  )

  const { runs, warnings } = await bench.open('earlier.partscope')
  expect([runs[0].setups, runs[0].sources, warnings.join()]).toEqual([
    undefined,
    [],
    expect.stringContaining('before the block'),
  ])
  return { shown: shown.slice(5), both }
}

export function testNotebook(where: Where): void {
  test(
    'a notebook records a slow cell and its rewrite, and leaves PySpark as it was',
    options,
    async (context) => {
      const bench = await notebookBench(context, where)
      const settings = Object.entries(QUICK_CONF).map(([name, value]) => `.config("${name}", "${value}")`)
      const { shown } = await expectRecorded(
        bench,
        `spark = SparkSession.builder.master("local[2]")${settings.join('')}.getOrCreate()
from pyspark import RDD
members = lambda: [{name: getattr(member, "__code__", member) for name, member in vars(kind).items() if callable(member) or isinstance(member, property)} for kind in (RDD, type(spark.range(1)), type(spark.sparkContext), type(spark.range(1).write))]
before = members()`,
        `with partscope.record("failed.partscope"):\n    kept = spark.sparkContext.range(4).map(lambda n: 8 // n)\n    kept.sum()`,
        `with partscope.record("stopped.partscope"):\n    raise KeyboardInterrupt`,
        'print(members() == before, kept.filter(bool).getNumPartitions(), spark.sparkContext.range(4).sum())',
      )
      expect(shown.map(({ error, text }) => error.split(':')[0] || text)).toEqual([
        expect.stringMatching(/^(Py4JJavaError|PythonException)$/),
        'KeyboardInterrupt',
        'True 2 6\n',
      ])
      const { runs } = await bench.open('failed.partscope', 'stopped.partscope')
      expect(runs.map(({ status, error }) => [status, error?.place])).toEqual([
        ['failed', 'cell 6:2'],
        ['stopped', undefined],
      ])
      expect(await bench.http.connections()).toBe(122)
    },
  )
}

export function testConnectNotebook(): void {
  test('a notebook records through a Spark Connect server', options, async (context) => {
    const bench = await notebookBench(context, {})
    const port = await freePort()
    const binding = [`port=${port}`, 'address=127.0.0.1'].flatMap((one) => [
      '--conf',
      `spark.connect.grpc.binding.${one}`,
    ])
    const words = [
      ...bench.flags,
      ...binding,
      '--class',
      'org.apache.spark.sql.connect.service.SparkConnectServer',
      'spark-internal',
    ]
    const server = spawn(join(bench.env.SPARK_HOME!, 'bin', 'spark-submit'), words, {
      cwd: bench.folder,
      env: bench.env,
      detached: true,
      stdio: 'ignore',
    })
    onTestFinished(() => endTree(server, 'SIGKILL'))
    // The client tries again until the server is there.
    const { shown, both } = await expectRecorded(
      bench,
      `spark = SparkSession.builder.remote("sc://127.0.0.1:${port}").getOrCreate()`,
      `%%partscope each.partscope\ndef save(rows):\n    for row in rows:\n        requests.get(URL)\nnumbers.foreachPartition(save)`,
    )
    expect(both.notChecked).toContainEqual(
      expect.objectContaining({ code: 'task-failures', reason: expect.stringContaining('Spark Connect') }),
    )
    expect([shown[0].error, faultsOf(await bench.open('each.partscope'))]).toEqual([
      '',
      ['setup-per-record cell 6:4'],
    ])
    expect(await bench.http.connections()).toBe(182)
  })
}
