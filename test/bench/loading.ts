import { formatMs } from '../../engine/model/units.ts'
import { type Benchmark, compareJob, freshFolder, inProcess, inTurns, jobFile } from './measure.ts'
import { ordersCsv } from './orders-csv.ts'

export const loading: Benchmark = async (bench) => {
  const data = ordersCsv(bench, 1e6)
  const [ours, duckDb] = await inTurns(7, [
    () => inProcess('first-load.ts', data, freshFolder(bench)),
    () => inProcess('duckdb-load.ts', data),
  ])

  const job = jobFile(bench, 'identity', 'export const transform = (row) => row')
  const [feeding, udsv] = await inTurns(3, [
    async () =>
      (await compareJob(bench, { job, data, variants: ['map'], workers: 1, repeats: 5 })).runs[0].wallMs!
        .median,
    () => inProcess('udsv-objects.ts', data),
  ])

  return [
    {
      name: "first load of a 1M-row CSV, against DuckDB's read into a table",
      value: ours / duckDb,
      unit: '×',
      atMost: 1.3,
      detail: `${formatMs(ours)} against ${formatMs(duckDb)}`,
    },
    {
      name: 'feeding its rows to a job on one worker, faster than uDSV parses them',
      value: udsv / feeding,
      unit: '×',
      atLeast: 4,
      detail: `${formatMs(feeding)} against ${formatMs(udsv)}`,
    },
  ]
}
