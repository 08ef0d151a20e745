import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { median } from '../../engine/analysis/statistics.ts'
import { formatMs } from '../../engine/model/units.ts'
import { installedPySpark } from '../spark/pyspark.ts'
import { coldCommand } from './cold-command.ts'
import { type Bench, type Benchmark, compareJob, CURRENCY, jobFile } from './measure.ts'
import { ordersCsv } from './orders-csv.ts'

const TINY_TASKS = 10_000

export function pySpark(bench: Bench, script: string, ...args: string[]): { ms: number; printed: string } {
  const { python, env } = installedPySpark()
  const options = {
    cwd: bench.folder,
    env: { ...env, PYSPARK_SUBMIT_ARGS: '--conf spark.ui.enabled=false pyspark-shell' },
  }
  const start = performance.now()
  const printed = execFileSync(python, [join(import.meta.dirname, 'rivals', script), ...args], {
    ...options,
    stdio: 'pipe',
  })
  return { ms: performance.now() - start, printed: printed.toString() }
}

const PYTHON_JOBS = [
  {
    name: 'a conversion of each record',
    rows: 3e6,
    source: 'def transform(order):\n    return {**order, "eur": order["price"] * 0.92}',
  },
  {
    name: 'a SQLite connection for each record',
    rows: 60_000,
    source: `import sqlite3
setup, teardown = lambda: sqlite3.connect(":memory:"), lambda db: db.close()
transform = lambda order, db: db.execute("SELECT ? * 0.92", [order["price"]]).fetchone()`,
  },
]

export const probe: Benchmark = async (bench) =>
  PYTHON_JOBS.flatMap(({ name, rows, source }, index) => {
    const path = bench.file(`probed-${index}.py`, (file) => writeFileSync(file, source))
    const times = JSON.parse(pySpark(bench, 'pyspark_passes.py', path, String(rows)).printed) as Record<
      string,
      number[]
    >
    return ['job', 'script'].map((kind) => ({
      name: `the probe on a ${kind} with ${name}`,
      value: median(times[kind].map((ms, round) => ms / times.bare[round])),
      unit: '×',
      atMost: 1.1,
      detail: `${formatMs(median(times[kind]))} against ${formatMs(median(times.bare))}`,
    }))
  })

export const againstSpark: Benchmark = async (bench) => {
  const [job, data] = [jobFile(bench, 'currency', CURRENCY), ordersCsv(bench, 1e6)]
  const rounds: { ours: number; theirs: number; passes: number }[] = []
  for (let round = 0; round < 3; round++) {
    const { ms: ours } = await coldCommand(bench, ['compare', job, '--data', data], false)
    const passes = 3
    rounds.push({ ours, passes, theirs: pySpark(bench, 'pyspark_compare.py', data, String(passes)).ms })
  }
  const { ours, theirs, passes } = rounds.sort((a, b) => a.theirs / a.ours - b.theirs / b.ours)[1]

  const tiny = jobFile(
    bench,
    'tiny',
    `export const data = [...Array(${TINY_TASKS}).keys()], transform = (n) => n`,
  )
  const { runs } = await compareJob(bench, {
    job: tiny,
    variants: ['map'],
    partitions: TINY_TASKS,
    workers: 2,
    repeats: 5,
  })
  const ourTaskMs = runs[0].wallMs!.median / TINY_TASKS
  const theirTaskMs = Number(pySpark(bench, 'pyspark_tiny_tasks.py').printed)

  return [
    {
      name: 'from a cold start to the verdict on a 1M-row CSV, sooner than PySpark',
      value: theirs / ours,
      unit: '×',
      atLeast: 10,
      detail: `${formatMs(ours)} against ${formatMs(theirs)}; Partscope runs a JavaScript job with default flags, and PySpark runs each variant ${passes} times`,
    },
    {
      name: 'a tiny task, quicker than on PySpark',
      value: theirTaskMs / ourTaskMs,
      unit: '×',
      atLeast: 50,
      detail: `${formatMs(ourTaskMs)} against ${formatMs(theirTaskMs)}`,
    },
  ]
}
