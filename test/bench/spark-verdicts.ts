// Verdicts and projections of Python jobs.
import { compare } from '../../engine/commands/compare.ts'
import { formatMs } from '../../engine/model/units.ts'
import { KeepAlive } from '../../engine/processes/keep-alive.ts'
import type { Benchmark } from './measure.ts'
import { ordersCsv } from './orders-csv.ts'
import { master, onSpark } from './programs.ts'

const COMPARISONS = 20
const JOB = `import sqlite3
partitions = 2
setup, teardown = lambda: sqlite3.connect(":memory:"), lambda db: db.close()
transform = lambda order, db: db.execute("SELECT ? * 0.92", [order["price"]]).fetchone()`

export const sparkProjection: Benchmark = async (bench) => {
  const { runtime, file } = onSpark(bench)
  const request = { job: file('lookup.py', JOB), variants: ['map'], master, repeats: 3 }
  const tenth = await compare(
    { ...request, data: ordersCsv(bench, 20_000), project: { rowFactor: 10 } },
    runtime,
    {},
  )
  const full = await compare({ ...request, data: ordersCsv(bench, 200_000) }, runtime, {})
  const [projected, measured] = [tenth.projection!.runs[0].wallMs, full.runs[0].wallMs!.median]
  return [
    {
      name: 'error of a Python projection from a tenth of the rows',
      value: 100 * Math.abs(projected / measured - 1),
      unit: '%',
      atMost: 20,
      detail: `${formatMs(projected)} projected, ${formatMs(measured)} measured`,
    },
  ]
}

export const sparkVerdicts: Benchmark = async (bench) => {
  const { runtime, file } = onSpark(bench)
  const keepAlive = new KeepAlive(() => {})
  const request = {
    job: file('lookup.py', JOB),
    data: ordersCsv(bench, 100_000),
    variants: ['map', 'map'],
    master,
  }
  const said = { faster: 0, slower: 0, same: 0, unclear: 0 }
  try {
    for (let i = 0; i < COMPARISONS; i++)
      said[(await compare(request, { ...runtime, keepAlive }, {})).verdicts[0].time]++
  } finally {
    await keepAlive.close()
  }
  const [unit, detail] = [` of ${COMPARISONS}`, `${said.unclear} unclear`]
  return [
    {
      name: 'a Python variant called faster or slower than itself',
      value: said.faster + said.slower,
      unit,
      atMost: 1,
      detail,
    },
    { name: 'a Python variant called the same as itself', value: said.same, unit, atLeast: 14, detail },
  ]
}
