// Unchanged programs, their rewrites and recordings, and Spark as a backend.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { median, sum } from '../../engine/analysis/statistics.ts'
import { compare } from '../../engine/commands/compare.ts'
import { fixProgram } from '../../engine/commands/fix.ts'
import { watchPrograms } from '../../engine/commands/watch-programs.ts'
import { formatMs, MB } from '../../engine/model/units.ts'
import { forkRuntime } from '../../engine/processes/fork-runtime.ts'
import { KeepAlive } from '../../engine/processes/keep-alive.ts'
import { root } from '../../scripts/setup/root.js'
import { installedPySpark } from '../spark/pyspark.ts'
import { pySpark } from './against-spark.ts'
import type { Bench, Benchmark } from './measure.ts'

export const master = 'local[2]'

export function onSpark(bench: Bench) {
  Object.assign(process.env, installedPySpark().env)
  return {
    runtime: forkRuntime(root, join(bench.folder, 'home')),
    file: (name: string, text: string) => bench.file(name, (path) => writeFileSync(path, text)),
  }
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now()
  await work()
  return performance.now() - start
}

export const recording: Benchmark = async (bench) => {
  const { times, profiled, bytesPerTask } = JSON.parse(
    pySpark(bench, 'pyspark_recording.py').printed.trim().split('\n').at(-1)!,
  )
  return [
    ...Object.entries<{ bare: number[]; recorded: number[] }>(times).map(([name, { bare, recorded }]) => ({
      name: `a recorded block of ${name} work, against the bare block`,
      value: median(recorded.map((ms, round) => ms / bare[round])),
      unit: '×',
      atMost: 1.1,
      detail: `${formatMs(median(recorded))} against ${formatMs(median(bare))}`,
    })),
    {
      name: "the cheap block, against PySpark's own profiler",
      value: median(times.cheap.recorded) / profiled,
      unit: '×',
      atMost: 1,
      detail: `the profiler took ${formatMs(profiled)}`,
    },
    {
      name: 'a recording of 100,000 tasks, projected from 200',
      value: (bytesPerTask * 1e5) / MB,
      unit: ' MB',
      atMost: 20,
      detail: `${Math.round(bytesPerTask)} bytes a task`,
    },
  ]
}

export const programs: Benchmark = async (bench) => {
  const { runtime, file } = onSpark(bench)
  const split = file(
    'split.py',
    `from pyspark import SparkContext
def work(n):
    a = sum(range(60_000))
    b = sum(range(20_000))
    return a + b
SparkContext().range(8000, numSlices=4).map(work).count()`,
  )
  const [{ lines }] = (await watchPrograms({ scripts: [split], master }, runtime, {})).runs
  const [first, second] = [3, 4].map((line) =>
    sum(lines!.filter(({ place }) => place === `split.py:${line}`).map(({ ms }) => ms)),
  )

  const script = join(root, 'resources', 'examples', 'programs', 'score_reviews.py')
  let rewrite = ''
  const fixMs = await timed(
    async () =>
      (rewrite = (await fixProgram({ scripts: [script], master }, runtime, {})).fix!.files[0].after),
  )
  const submit = join(process.env.SPARK_HOME!, 'bin', 'spark-submit')
  const bothMs = await timed(async () => {
    for (const path of [script, file('rewritten.py', rewrite)])
      execFileSync(submit, ['--master', master, path], { cwd: bench.folder, stdio: 'ignore' })
  })
  return [
    {
      name: 'error in the share of a line that takes 75% of the time',
      value: Math.abs((100 * first) / (first + second) - 75),
      unit: ' points',
      atMost: 5,
      detail: `${formatMs(first)} and ${formatMs(second)}`,
    },
    {
      name: 'fix, against running the two scripts with plain spark-submit',
      value: fixMs / bothMs,
      unit: '×',
      atMost: 1.3,
      detail: `${formatMs(fixMs)} against ${formatMs(bothMs)}`,
    },
  ]
}

export const warm: Benchmark = async (bench) => {
  const { runtime, file } = onSpark(bench)
  const keepAlive = new KeepAlive(() => {})
  const job = file('small.py', 'data, partitions = list(range(1000)), 2\ntransform = lambda n: n * 2')
  const run = () => compare({ job, master, repeats: 1 }, { ...runtime, keepAlive }, {})
  try {
    const coldMs = await timed(run)
    // The time that a person takes to read the first result and edit the job.
    await new Promise((done) => setTimeout(done, 5000))
    const warmMs = await timed(run)
    return [
      {
        name: 'a second comparison on a warm Spark, against the first',
        value: warmMs / coldMs,
        unit: '×',
        atMost: 0.333,
        detail: `${formatMs(warmMs)} against ${formatMs(coldMs)}`,
      },
    ]
  } finally {
    await keepAlive.close()
  }
}
