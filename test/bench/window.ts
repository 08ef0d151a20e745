// An exported report in Chromium: the window's own components, with nothing between the file and them.
import { writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import type { Browser, Page } from 'playwright-core'
import { median } from '../../engine/analysis/statistics.ts'
import type { Run } from '../../engine/model/run.ts'
import { root } from '../../scripts/setup/root.js'
import { PLOT_INSET } from '../../src/renderer/charts/chart.ts'
import { variantColours } from '../../src/renderer/charts/palette.ts'
import { toHtml } from '../../src/workbench/exporters/html.ts'
import {
  CHART,
  largeAgainstSmall,
  largeComparisons,
  launchChromium,
  SIZES,
  SLOWEST_AT,
  watchForPaint,
} from './large-runs.ts'
import { inTurns, type Benchmark } from './measure.ts'

const ROUNDS = 5

/** From the start of navigation, so reading the file and parsing its JSON count, to the end of the frame. */
async function open(browser: Browser, path: string): Promise<{ page: Page; paintMs: number }> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
  await page.addInitScript(watchForPaint, CHART)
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
  const comparisons = await largeComparisons(bench)
  const paths = comparisons.map((comparison, side) =>
    bench.file(`window-${SIZES[side]}.html`, (path) => writeFileSync(path, toHtml(comparison, root))),
  )
  const browser = await launchChromium()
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
    return [
      largeAgainstSmall('first paint of a report', paints, 5),
      largeAgainstSmall('a zoom step', byPartition, 1.3),
      largeAgainstSmall('a zoom step with a lane for each worker', await zoom(), 1.3),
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
