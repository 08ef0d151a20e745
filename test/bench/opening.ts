// From a click in History to the first chart: SQLite, the way to the page and the drawing, in the real hosts.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import type { Page } from 'playwright-core'
import { hasDisplay, installedElectron } from '../../scripts/setup/electron.js'
import { root } from '../../scripts/setup/root.js'
import { History } from '../../src/workbench/history/history.ts'
import { startApp } from '../support/app.ts'
import { CHART, largeAgainstSmall, largeComparisons, launchChromium, watchForPaint } from './large-runs.ts'
import { type Benchmark, type Figure, freshFolder, inTurns } from './measure.ts'

const ROUNDS = 7

async function openMs(page: Page, id: string): Promise<number> {
  await page.getByRole('tab', { name: 'History' }).click()
  const entry = page.locator(`[data-id="${id}"] button`).first()
  await entry.waitFor()
  await page.evaluate(watchForPaint, CHART)
  const clickedAt = await entry.evaluate((button: HTMLElement) => (button.click(), performance.now()))
  return (await page.evaluate<number>('painted')) - clickedAt
}

async function figureOf(host: string, page: Page, ids: string[]): Promise<Figure> {
  await page.getByRole('button', { name: 'Run the example' }).waitFor()
  const times = await inTurns(
    ROUNDS,
    ids.map((id) => async () => {
      // A new page each time, or the small one would pay for clearing the large one away.
      await page.reload()
      return openMs(page, id)
    }),
  )
  return largeAgainstSmall(`first paint from the history ${host}`, times, 3)
}

async function inApp(home: string, ids: string[]): Promise<Figure> {
  const app = await startApp(home)
  try {
    return await figureOf('in the app', await app.firstWindow(), ids)
  } finally {
    await app.close()
  }
}

async function served(home: string, ids: string[]): Promise<Figure> {
  const browser = await launchChromium()
  const env = { ...process.env, PARTSCOPE_HOME: home }
  const server = spawn(process.execPath, ['bin/partscope.js', 'serve'], { cwd: root, env })
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
    await page.goto(String(await once(server.stdout, 'data')).trim())
    return await figureOf('under serve', page, ids)
  } finally {
    await browser.close()
    server.kill()
  }
}

export const opening: Benchmark = async (bench) => {
  const home = freshFolder(bench)
  const history = new History(home)
  const comparisons = await largeComparisons(bench)
  for (const comparison of comparisons) await history.save(comparison)
  history.close()
  const ids = comparisons.map(({ id }) => id)
  const canStartApp = hasDisplay() && installedElectron()
  if (!canStartApp) console.log("  The app is left out: it needs a display and Electron's binary.")
  return [...(canStartApp ? [await inApp(home, ids)] : []), await served(home, ids)]
}
