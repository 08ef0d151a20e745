// Programs in the ways that people write them. In a faulty one, a comment marks each line with its finding.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { faultsOf, markedIn, programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'

const options = { timeout: SPARK_TIMEOUT_MS }
const FOLDER = join(root, 'test', 'fixtures', 'programs')
const RUN_ALL = join(FOLDER, 'run_all.py')
const filesIn = (name: string): string[] =>
  readdirSync(join(FOLDER, name)).flatMap((file) => (file.endsWith('.py') ? join(FOLDER, name, file) : []))

test(
  'correct programs raise no risk and no cost, and print what they print unwatched',
  options,
  async (context) => {
    const { spark, unwatched } = await programBench(context, ['postgres', 'redis', 'http'])
    const programs = filesIn('correct')
    expect(programs.length).toBeGreaterThanOrEqual(15)
    const result = await spark(RUN_ALL, '--', ...programs)
    expect([result.runs[0].error, faultsOf(result)]).toEqual([undefined, []])
    expect(result.notChecked?.map(({ code }) => code)).not.toContain('setup-per-record')
    expect(result.stderr).toContain(await unwatched(RUN_ALL, ...programs))
  },
)

test(
  'each marked line of the faulty programs gets its finding, and no other line gets one',
  options,
  async (context) => {
    const { spark } = await programBench(context, ['postgres', 'redis', 'http'])
    const [programs, modules] = [filesIn('faulty'), filesIn('modules')]
    const marked = [...programs, ...modules].flatMap(markedIn)
    const result = await spark(RUN_ALL, '--py-files', modules.join(), '--', ...programs)
    expect([result.runs[0].error, faultsOf(result)]).toEqual([undefined, marked.sort()])
    expect(result.runs[0].sources?.map(({ name }) => name)).toContain('scoring.py')
    expect(result.notChecked).toContainEqual(
      expect.objectContaining({ code: 'round-trip-per-record', reason: expect.stringContaining('grpc') }),
    )
  },
)

test('tracebacks, arguments and the number of calls are as they are unwatched', options, async (context) => {
  const { spark, unwatched, write } = await programBench(context)
  const path = write(
    'fails.py',
    `import re, sys, traceback
from pyspark.sql import SparkSession, functions as F
spark = SparkSession.builder.getOrCreate()
calls = spark.sparkContext.accumulator(0)
def invert(n):
    calls.add(1)
    return abs(1 // n)
print(sys.argv[1:], spark.sparkContext.range(1, 50).map(invert).sum(), calls.value)
for action in (
    lambda: spark.sparkContext.range(3, numSlices=1).mapPartitions(lambda rows: (invert(n) for n in rows)).count(),
    lambda: spark.range(3, numPartitions=1).select(F.udf(invert)("id")).collect(),
):
    try:
        action()
    except Exception:
        print(re.findall(r'File ".*?([^/\\\\]+)", line (\\d+), in (\\S+)', traceback.format_exc()))
`,
  )
  const words = ['--master', 'a b', '--']
  const { stderr, runs } = await spark(path, '--repeats', '2', '--', ...words)
  const plain = await unwatched(path, ...words)
  expect(plain).toMatch(/^\['--master', 'a b', '--'\] 1 49\n.*'invert'.*\n.*'invert'/)
  expect(stderr).toContain(plain + plain)
  expect(runs[0]).toMatchObject({ passes: 2, wallMs: { samples: [expect.any(Number), expect.any(Number)] } })
})

test('outputs are paired by action, and what cannot be seen is named', options, async (context) => {
  const { spark, write } = await programBench(context)
  const script = (
    partitions: number,
    order: string,
    last: string,
  ): string => `from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
numbers = spark.sparkContext.parallelize(range(1, 200), ${partitions})
numbers.map(lambda n: 1 / n).sum()
numbers.sortBy(lambda n: ${order}).collect()
numbers.saveAsTextFile("text${partitions}")
spark.range(9, numPartitions=${partitions}).selectExpr("map(id, int(null)) m", "id / 7 d").write.parquet("table${partitions}")
numbers.foreach(lambda n: None)
spark.sql("select ${last} as n").show()
`
  const { verdicts, summary } = await spark(
    write('a.py', script(2, 'n', '1')),
    write('b.py', script(7, '-n', '2')),
  )
  expect(verdicts[0].outputs?.map(({ variant, output }) => `${variant?.action} ${output}`)).toEqual([
    'sum identical',
    'collect reordered',
    'write identical',
    'write identical',
    'foreach unknown',
    'show different',
  ])
  expect(summary).toContain('b.py gives different output from a.py: show at b.py:9 gives another result.')
})
