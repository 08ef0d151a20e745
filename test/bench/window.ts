// An exported report in Chromium: the window's own components, with nothing between the file and them.
import { writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { chromium, type Browser, type Page } from 'playwright-core'
import { median } from '../../engine/analysis/statistics.ts'
import type { Comparison } from '../../engine/model/comparison.ts'
import type { Run, Task } from '../../engine/model/run.ts'
import { formatMs } from '../../engine/model/units.ts'
import { root } from '../../scripts/setup/root.js'
import { PLOT_INSET } from '../../src/renderer/charts/chart.ts'
import { variantColours } from '../../src/renderer/charts/palette.ts'
import { toHtml } from '../../src/workbench/exporters/html.ts'
import { chromiumPath } from '../support/needs.ts'
import { compareJob, inTurns, jobFile, type Benchmark } from './measure.ts'

const SIZES = [1000, 100_000]
const WORKERS = 16
const ROUNDS = 5
/** The slowest task lasts this share of the pass, and is this far through the partitions. */
const [SLOWEST_SHARE, SLOWEST_AT] = [0.05, 0.61]
const CHART = '[aria-label="Tasks of map"]'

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
  return { ...run, stages: [{ ...stage, tasks }] }
}

/** From the start of navigation, so reading the file and parsing its JSON count, to the end of the frame. */
async function open(browser: Browser, path: string): Promise<{ page: Page; paintMs: number }> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
  await page.addInitScript((selector) => {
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
  }, CHART)
  await page.goto(pathToFileURL(path).href)
  return { page, paintMs: await page.evaluate<number>('painted') }
}

/** From a key to the pixels of every chart that it zooms. No wait for a frame is counted, which would pad both sides. */
async function zoomMs(page: Page): Promise<number> {
  const samples = await page.locator(CHART).evaluate(async (chart) => {
    const canvases = [
      ...document.querySelectorAll<HTMLCanvasElement>(':is([aria-label=Tasks], [aria-label=Setups]) canvas'),
    ]
    const times: number[] = []
    for (const key of 'wwwssswwwsss') {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
      const before = canvases[0].toDataURL()
      const startMs = performance.now()
      chart.dispatchEvent(new KeyboardEvent('keydown', { key }))
      // Vue draws in the microtask that the key queued, which is ahead of this one.
      await Promise.resolve()
      for (const canvas of canvases) canvas.getContext('2d')!.getImageData(0, 0, 1, 1)
      times.push(performance.now() - startMs)
      if (canvases[0].toDataURL() === before) throw new Error('A zoom step left the chart as it was.')
    }
    return times
  })
  return median(samples)
}

/** The share of the slowest task's length that has its colour on the chart, at the height of its lane. */
function slowestDrawn(page: Page, { stages: [{ tasks }] }: Run): Promise<number> {
  const task = tasks[Math.floor(tasks.length * SLOWEST_AT)]
  const passMs = tasks.reduce((most, { endMs }) => Math.max(most, endMs), 0)
  const wanted = {
    from: task.startMs / passMs,
    to: task.endMs / passMs,
    colour: variantColours(['map'])[0],
    ...PLOT_INSET,
    lane: SLOWEST_AT,
  }
  return page
    .locator(`${CHART} canvas`)
    .evaluate((canvas: HTMLCanvasElement, { from, to, colour, left, right, lane }) => {
      const rgb = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
      const [first, last] = [from, to].map((share) =>
        Math.round(left + share * (canvas.width - left - right)),
      )
      const y = Math.round(10 + lane * (canvas.height - 34))
      let drawn = 0
      for (let x = first; x < last; x++) {
        const { data } = canvas.getContext('2d')!.getImageData(x, y - 1, 1, 3)
        if ([0, 4, 8].some((at) => rgb.every((value, part) => Math.abs(data[at + part] - value) < 16)))
          drawn++
      }
      return drawn / (last - first)
    }, wanted)
}

export const window: Benchmark = async (bench) => {
  const executablePath = chromiumPath()
  if (!executablePath)
    throw new Error('This benchmark needs Chromium or Chrome, on PATH or at CHROMIUM_PATH.')
  const real = await compareJob(bench, {
    job: jobFile(bench, 'window', JOB),
    partitions: 64,
    workers: 2,
    repeats: 1,
  })
  const comparisons = SIZES.map((size): Comparison => ({
    ...real,
    runs: real.runs.map((run) => enlarged(run, size / real.runs.length)),
  }))
  const paths = comparisons.map((comparison, side) =>
    bench.file(`window-${SIZES[side]}.html`, (path) => writeFileSync(path, toHtml(comparison, root))),
  )
  const browser = await chromium.launch({ executablePath })
  try {
    const paints = await inTurns(
      ROUNDS,
      paths.map((path) => async () => {
        const { page, paintMs } = await open(browser, path)
        await page.close()
        return paintMs
      }),
    )
    const pages = [(await open(browser, paths[0])).page, (await open(browser, paths[1])).page]
    const drawn = await slowestDrawn(pages[1], comparisons[1].runs[0])
    const zoom = (): Promise<number[]> =>
      inTurns(
        ROUNDS,
        pages.map((page) => () => zoomMs(page)),
      )
    const byPartition = await zoom()
    for (const page of pages) await page.getByRole('radio', { name: 'Workers' }).check()
    const ratio = (what: string, [small, large]: number[], atMost: number) => ({
      name: `${what}, 100,000 tasks against 1,000`,
      value: large / small,
      unit: '×',
      atMost,
      detail: `${formatMs(large)} against ${formatMs(small)}, over two variants`,
    })
    return [
      ratio('first paint', paints, 5),
      ratio('a zoom step', byPartition, 2),
      ratio('a zoom step with a lane for each worker', await zoom(), 2),
      {
        name: 'length of the slowest task that is drawn, zoomed out',
        value: drawn * 100,
        unit: '%',
        atLeast: 90,
        detail: 'by its pixels',
      },
    ]
  } finally {
    await browser.close()
  }
}
