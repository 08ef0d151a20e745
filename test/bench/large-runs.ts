// Comparisons of 1,000 and 100,000 tasks, and how to tell that one has been drawn.
import { type Browser, chromium } from 'playwright-core'
import type { Comparison } from '../../engine/model/comparison.ts'
import type { Run, Task } from '../../engine/model/run.ts'
import { formatMs } from '../../engine/model/units.ts'
import { roundMs } from '../../engine/backends/threads/shared-state.ts'
import { chromiumPath } from '../support/needs.ts'
import { type Bench, compareJob, type Figure, jobFile } from './measure.ts'

export const SIZES = [1000, 100_000]
const WORKERS = 16
/** The slowest task lasts this share of the pass, and is this far through the partitions. */
const SLOWEST_SHARE = 0.05
export const SLOWEST_AT = 0.61
export const CHART = '[aria-label="Tasks of map"]'

const JOB = `export const data = Array.from({ length: 64 }, (_, n) => n)
  export const setup = () => new Map()
  export const transform = (n) => n + 1
  export const teardown = () => {}`

/** A real run's tasks, with all their fields, repeated over more partitions. Each takes the first free worker. */
function enlarged(run: Run, count: number): Run {
  const free = new Array<number>(WORKERS).fill(0)
  const [stage] = run.stages
  const tasks = Array.from({ length: count }, (_, partition): Task => {
    const model = stage.tasks[partition % stage.tasks.length]
    const isSlowest = partition === Math.floor(count * SLOWEST_AT)
    const runMs = isSlowest ? (count / WORKERS) * SLOWEST_SHARE : 1 + Math.sin(partition) / 2
    const worker = free.indexOf(Math.min(...free))
    const startMs = free[worker]
    const edgeMs = 0.1 + Math.cos(partition) / 20
    const { atMs, setups, teardowns } = model.setupTimeline!
    return {
      ...model,
      ...{
        partition,
        worker: String(worker),
        startMs,
        endMs: (free[worker] += runMs),
        runMs,
        waitMs: startMs,
      },
      ...{ setupMs: edgeMs, computeMs: runMs - 2 * edgeMs, teardownMs: edgeMs },
      setupTimeline: {
        atMs: atMs.map((_, at) => startMs + (runMs * (at + 1)) / atMs.length),
        setups,
        teardowns,
      },
    }
  })
  // With as many digits as the engine writes.
  const rounded = JSON.parse(JSON.stringify(tasks), (_, value) =>
    typeof value === 'number' ? roundMs(value) : value,
  )
  return { ...run, stages: [{ ...stage, tasks: rounded }] }
}

export async function largeComparisons(bench: Bench): Promise<Comparison[]> {
  const job = jobFile(bench, 'window', JOB)
  const real = await compareJob(bench, { job, partitions: 64, workers: 2, repeats: 1 })
  return SIZES.map((size) => ({
    ...real,
    id: `tasks${size}`,
    runs: real.runs.map((run) => enlarged(run, size / real.runs.length)),
  }))
}

export function largeAgainstSmall(what: string, [small, large]: number[], atMost: number): Figure {
  return {
    name: `${what}, 100,000 tasks against 1,000`,
    value: large / small,
    unit: '×',
    atMost,
    detail: `${formatMs(large)} against ${formatMs(small)}, over two variants`,
  }
}

export function launchChromium(): Promise<Browser> {
  const executablePath = chromiumPath()
  if (!executablePath)
    throw new Error('This benchmark needs Chromium or Chrome, on PATH or at CHROMIUM_PATH.')
  return chromium.launch({ executablePath })
}

/** Runs in the page. Sets `painted` to a promise of when the chart at `selector` has its pixels. */
export function watchForPaint(selector: string): void {
  const painted = new Promise((resolve) => {
    // A chart is drawn in the step that makes its canvas, and a timer set in a frame runs after its paint.
    new MutationObserver((_, observer) => {
      const canvas = document.querySelector<HTMLCanvasElement>(`${selector} canvas`)
      if (!canvas) return
      observer.disconnect()
      setTimeout(() => {
        canvas.getContext('2d')!.getImageData(0, 0, 1, 1)
        resolve(performance.now())
      })
    }).observe(document, { childList: true, subtree: true })
  })
  Object.assign(globalThis, { painted })
}
