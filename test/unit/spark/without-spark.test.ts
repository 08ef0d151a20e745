import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { openDataset } from '../../../engine/commands/open-dataset.ts'
import { outlineJob } from '../../../engine/commands/outline.ts'
import { writeRowsForPython } from '../../../engine/datasets/rows-for-python.ts'
import { findSpark } from '../../../engine/backends/spark/submit/find-spark.ts'
import { forCmd } from '../../../engine/processes/platform/windows.ts'
import { sparkRequestOf } from '../../../src/renderer/side-panel/spark-fields.ts'
import { cli } from '../../support/cli.ts'
import { job } from '../../support/jobs.ts'
import { scratch } from '../../support/scratch.ts'

test('Spark is found by a setting first, then by SPARK_HOME, then on PATH', async () => {
  const files = scratch()
  const [set, home, path] = ['set/bin', 'home/bin', 'path'].map((folder) =>
    files.write(`${folder}/spark-submit`, ''),
  )
  const env = { SPARK_HOME: files.path('home'), PATH: files.path('path') }
  const found = async (...asked: Parameters<typeof findSpark>) => (await findSpark(...asked)).sparkSubmit
  expect(await found(files.path('set'), env, 'linux')).toBe(set)
  expect(await found(undefined, { ...env, PARTSCOPE_SPARK_SUBMIT: set }, 'linux')).toBe(set)
  expect(await found(undefined, env, 'linux')).toBe(home)
  expect(await found(undefined, { PATH: env.PATH }, 'linux')).toBe(path)
  const cmd = files.write('home/bin/spark-submit.cmd', '')
  expect(await found(undefined, env, 'win32')).toBe(cmd)
  await expect(found(files.path('none'), env, 'linux')).rejects.toThrow(/There is no spark-submit at .*none/)
})

test('without Spark, the error says what to install', async () => {
  await expect(findSpark(undefined, { PATH: scratch().folder })).rejects.toThrow(
    /pip install pyspark.*Install Java 17/,
  )
})

test('on Windows, every word for spark-submit.cmd is quoted, and what cannot be is refused', () => {
  expect(forCmd(['C:\\a b\\spark-submit.cmd', 'a=b&c', 'C:\\x\\'])).toBe(
    '""C:\\a b\\spark-submit.cmd" "a=b&c" "C:\\x\\\\""',
  )
  expect(() => forCmd(['key=%secret%'])).toThrow(/"key" does/)
})

test('a Python file shows its variants without being run', async () => {
  const files = scratch()
  const outline = (source: string) => outlineJob(files.write('job.py', `raise SystemExit\n${source}`))
  const own = await outline(
    'partitions: int = 1_000\ndef f(): return {"c": 1}\nvariants = {\n  # one\n  "a": lambda rdd: rdd.map(lambda x: {"k": x}), \'b\': f}',
  )
  expect(own).toMatchObject({ partitions: 1000, hasData: false, variants: [{ name: 'a' }, { name: 'b' }] })
  const derived = await outline('@cache\ndef transform(x): pass\ncompare = ("udf", "map")')
  expect(derived.variants?.filter(({ byDefault }) => byDefault).map(({ name }) => name)).toEqual([
    'udf',
    'map',
  ])
  expect((await outline('variants = {n: f for n in "ab"}')).variants).toBeUndefined()
  expect((await outline('spark = SparkSession.builder.getOrCreate()')).isScript).toBe(true)
})

test('rows reach Python with their digits, their kind of number and their nulls', async () => {
  const { write, path, runtime } = job()
  const dataset = await openDataset(
    { path: write('a.csv', 'id,x,s\n12345678901234567890,3,é\n2,NaN,\n3,0.5,"a""b"\n') },
    runtime,
  )
  writeRowsForPython(dataset, path('rows'))
  expect(readFileSync(path('rows'), 'utf8')).toBe(
    '[{"id":12345678901234567890,"x":3.0,"s":"é"},{"id":2,"x":NaN,"s":null},{"id":3,"x":0.5,"s":"a\\"b"}]\n',
  )
})

test('a master is refused for a job that would run on threads', async () => {
  const { code, stderr } = await cli().run('compare', 'example:currency', '--master', 'yarn')
  expect([code, stderr]).toEqual([2, expect.stringContaining('needs a Python job')])
})

test("the window takes Spark's settings as --conf or as spark-defaults.conf writes them", () => {
  const fields = { master: '', sparkSubmit: '', address: '' }
  expect(sparkRequestOf({ ...fields, conf: 'a=b=c\n\n# note\nd  4g ' }).conf).toEqual({ a: 'b=c', d: '4g' })
  expect(() => sparkRequestOf({ ...fields, conf: 'a=1\nb' })).toThrow('Line 2')
})

test('in the recorded JVM example, map stays in one generated function and mapPartitions makes two', async () => {
  const { runs } = JSON.parse((await cli().run('import', 'example:typed-dataset', '--json')).stdout)
  const functions = runs.map(({ spark }) => [
    ...new Set(spark.sqlPlans[0].nodes.flatMap(({ codegen }) => codegen ?? [])),
  ])
  expect(functions).toEqual([[1], [2, 1]])
})
