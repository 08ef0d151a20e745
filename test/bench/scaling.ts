import { highest, median, sum } from '../../engine/analysis/statistics.ts'
import type { Comparison } from '../../engine/model/comparison.ts'
import { formatBytes, formatMs, MB } from '../../engine/model/units.ts'
import { type Bench, type Benchmark, CURRENCY, jobFile } from './measure.ts'
import { coldCommand } from './cold-command.ts'
import { ordersCsv } from './orders-csv.ts'

const REPEATS = 5

/** One whole `partscope compare`, from an empty cache to the verdict. */
export async function coldComparison(bench: Bench, job: string, rows: number, watchMemory = true) {
  const flags = ['--workers', '2', '--repeats', String(REPEATS), '--budget', '600', '--json']
  const { ms, residentBytes, printed } = await coldCommand(
    bench,
    ['compare', job, '--data', ordersCsv(bench, rows), ...flags],
    watchMemory,
  )
  const { runs } = JSON.parse(printed) as Comparison
  return {
    wholeMs: ms,
    /** How often the variant that ran least was run: warm-ups, the inspection pass and the timed ones. */
    passes: Math.min(...runs.map(({ wallMs }) => wallMs!.warmUps! + 1 + wallMs!.samples.length)),
    passMs: sum(runs.map(({ wallMs }) => wallMs!.median)),
    liveBytes: highest(runs.flatMap(({ heap }) => heap!.flatMap(({ live }) => live.bytes))),
    residentBytes,
  }
}

export const scaling: Benchmark = async (bench) => {
  const job = jobFile(bench, 'currency', CURRENCY)
  const sizes: Awaited<ReturnType<typeof coldComparison>>[][] = [[], []]
  for (const size of [0, 1, 0, 1, 0]) sizes[size].push(await coldComparison(bench, job, [1e6, 1e7][size]))
  const growth = (
    name: string,
    key: keyof (typeof sizes)[0][0],
    atMost: number,
    format: (value: number) => string,
  ) => {
    const [small, large] = sizes.map((results) => median(results.map((result) => result[key])))
    return {
      name: `from 1M to 10M rows, ${name}`,
      value: large / small,
      unit: '×',
      atMost,
      detail: `${format(small)} to ${format(large)}`,
    }
  }
  return [
    growth("a streaming comparison's whole time", 'wholeMs', 11, formatMs),
    growth('the time of its passes', 'passMs', 11, formatMs),
    growth("a worker's live heap", 'liveBytes', 1.2, formatBytes),
    {
      name: 'on 10M rows, resident memory of all its processes',
      value: highest(sizes[1].map(({ residentBytes }) => residentBytes)) / MB,
      unit: ' MB',
      atMost: 1024,
      detail: 'the highest of four readings a second',
    },
  ]
}
