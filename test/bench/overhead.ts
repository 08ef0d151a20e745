// What the engine adds to a job. Passes of the engine and of bare threads alternate, and each pair gives a ratio.
import { once } from 'node:events'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { median } from '../../engine/analysis/statistics.ts'
import { forkRuntime } from '../../engine/processes/fork-runtime.ts'
import { formatMs } from '../../engine/model/units.ts'
import { openOnThreads } from '../../engine/backends/threads/session.ts'
import { variantAt } from '../../engine/measuring/measure.ts'
import { YOUNG_HEAP_MB } from '../../engine/backends/threads/worker-set.ts'
import { root } from '../../scripts/setup/root.js'
import { type Bench, type Benchmark, CHURN, CURRENCY, jobFile } from './measure.ts'
import { ordersCsv } from './orders-csv.ts'

interface Side {
  pass(): Promise<number>
  close(): Promise<unknown>
}

/** Threads differ more from one set to the next than a set does from pass to pass, so sets are many and short. */
const SETS = 20
const WARM_UPS = 3
const ROUNDS = 4

type PreparedJob = Awaited<ReturnType<typeof openOnThreads>>

async function engine(session: PreparedJob, workers: number): Promise<Side> {
  const variant = variantAt(0, session, await session.at({ workers }), {})
  await variant.renewWorkers()
  return {
    pass: () => variant.run('timed').then(() => variant.timed.at(-1)!.pass.wallMs!),
    close: () => variant.options.runner.close!(),
  }
}

function bare({ job, dataset }: PreparedJob, count: number, rival: string): Side {
  const options = {
    workerData: { job: job.path, dataset },
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
  }
  const threads = Array.from(
    { length: count },
    () => new Worker(join(import.meta.dirname, 'rivals', rival), options),
  )
  return {
    async pass() {
      const start = performance.now()
      threads.forEach((thread, i) => thread.postMessage([i, i + 1].map((at) => (at * dataset.rows) / count)))
      await Promise.all(threads.map((thread) => once(thread, 'message')))
      return performance.now() - start
    },
    close: () => Promise.all(threads.map((thread) => thread.terminate())),
  }
}

/** For each round, the times of the engine and of bare threads, at each of these thread counts. */
async function rounds(
  bench: Bench,
  job: string,
  rows: number,
  counts: number[],
  rival = 'bare-thread.ts',
): Promise<number[][]> {
  const runtime = forkRuntime(root, join(bench.folder, 'home'))
  const prepared = await openOnThreads({ job, data: ordersCsv(bench, rows), budgetSeconds: 600 }, runtime, {})
  try {
    const all: number[][] = []
    for (let set = 0; set < SETS; set++) {
      const sides: Side[] = []
      for (const count of counts) sides.push(await engine(prepared, count), bare(prepared, count, rival))
      for (let round = -WARM_UPS; round < ROUNDS; round++) {
        const times: number[] = []
        const order = round % 2 === 0 ? [...sides.keys()] : [...sides.keys()].reverse()
        for (const side of order) times[side] = await sides[side].pass()
        if (round >= 0) all.push(times)
      }
      await Promise.all(sides.map((side) => side.close()))
    }
    return all
  } finally {
    await prepared.close()
  }
}

export const overhead: Benchmark = async (bench) => {
  const typical = (times: number[][], side: number): number => median(times.map((round) => round[side]))
  const ratio = (times: number[][]): number => median(times.map(([ours, theirs]) => ours / theirs))

  // A setup for every record is the most that a timed pass has to count. The work is the runtime's own code: a
  // loop written here would be compiled differently inside each side, and that would be what is measured.
  const microsecond = `export const setup = () => ({ open: true }), teardown = (resource) => { resource.open = false }
    export const transform = (order, { open }) => open && JSON.stringify([order, order])`
  const probes = await rounds(
    bench,
    jobFile(bench, 'microsecond', microsecond),
    2e5,
    [1],
    'unprobed-thread.ts',
  )
  const loop = await rounds(bench, jobFile(bench, 'currency', CURRENCY), 1e6, [1])
  const cpuBound = `${CHURN}\nexport const transform = (order) => churn(order.id, 600)`
  const threads = await rounds(bench, jobFile(bench, 'cpu-bound', cpuBound), 2e5, [1, 2])
  const gain = (side: number): string =>
    `${median(threads.map((round) => round[side] / round[side + 2])).toFixed(2)}×`

  return [
    {
      name: 'probes on, against probes off, with a setup for every record',
      value: ratio(probes),
      unit: '×',
      atMost: 1.05,
      detail: `${formatMs(typical(probes, 0) / 2e5)} against ${formatMs(typical(probes, 1) / 2e5)} a record`,
    },
    {
      name: 'a timed map pass over 1M rows, against a hand-written loop',
      value: ratio(loop),
      unit: '×',
      atMost: 1.1,
      detail: `${formatMs(typical(loop, 0))} against ${formatMs(typical(loop, 1))}`,
    },
    {
      name: 'what a second worker gains, of what a second bare thread gains',
      value: 100 * median(threads.map(([one, bareOne, two, bareTwo]) => one / two / (bareOne / bareTwo))),
      unit: '%',
      atLeast: 90,
      detail: `${gain(0)} against ${gain(1)}`,
    },
  ]
}
