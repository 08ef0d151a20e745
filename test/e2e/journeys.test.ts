// What people arrive with, each from an empty home to an exported report. `npm run pictures` keeps each view.
import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Locator } from 'playwright-core'
import { beforeEach, expect, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { quickSparkEnv, SPARK_TIMEOUT_MS } from '../spark/pyspark.ts'
import { needs, sharedPath } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { expectAccessible } from './accessible.ts'
import { figure } from './comparison-page.ts'
import {
  answerSaveDialog,
  button,
  type Desktop,
  exportTo,
  fill,
  launch,
  openFile,
  verdict,
} from './desktop.ts'

const EXAMPLES = join(root, 'resources', 'examples')

beforeEach((context) => needs(context, 'display', 'electron'))

async function start(env?: NodeJS.ProcessEnv) {
  const files = scratch()
  const desktop = await launch(files.path('home'), env)
  const { app, page } = desktop
  await page.setViewportSize({ width: 1100, height: 700 })
  return {
    ...desktop,
    ...files,
    async choose(name: string, ...filePaths: string[]) {
      await app.evaluate(
        ({ dialog }, filePaths) =>
          void (dialog.showOpenDialog = async () => ({ canceled: false, filePaths })),
        filePaths,
      )
      await button(page, name).click()
    },
    async view(name: string, part?: Locator) {
      await part?.evaluate((element) => element.scrollIntoView({ block: 'center' }))
      await page.mouse.move(0, 0)
      if (process.env.PICTURES) await page.screenshot({ path: join(process.env.PICTURES, `${name}.png`) })
      await expectAccessible(page, name)
    },
  }
}

async function expectReport(desktop: Desktop, path: string, summary: string): Promise<void> {
  await exportTo(desktop, path)
  const report = readFileSync(path, 'utf8')
  expect(report).toContain(summary.slice(0, 40))
  expect(report).toMatch(/=== echarts [\d.]+ \(Apache-2\.0\)\s+Apache License/)
  expect(desktop.errors).toEqual([])
  await button(desktop.page, 'Dismiss').click()
}

test('the example, with the manual and the licences', { timeout: 300_000 }, async () => {
  const it = await start()
  const { page } = it
  await page.getByText('Looking for Spark').waitFor({ state: 'hidden' })
  await it.view('welcome')
  expect(await page.getByRole('checkbox', { name: 'map-shared' }).getAttribute('aria-description')).toContain(
    'each worker',
  )
  await button(page, 'Run the example').click()
  const summary = await verdict(page)
  expect(await figure(page, 'mapPartitions', 'Setups')).toBe('8')
  await it.view('comparison')
  await it.view('charts', page.getByRole('region', { name: 'Setups', exact: true }))
  await it.view('output', page.getByRole('region', { name: 'First output records' }))
  await page
    .getByRole('button', { name: /^Open partition \d of stage 0 of map$/ })
    .first()
    .click()
  await it.view('task', page.getByRole('region', { name: 'Task details' }))
  const table = page.getByRole('table', { name: 'Every task' })
  expect(await table.evaluate((one) => one.clientWidth - one.parentElement!.clientWidth)).toBeLessThanOrEqual(
    0,
  )
  expect(await table.innerText()).toMatch(/Peak\smemory/)
  await page.keyboard.press('Escape')
  await expectReport(it, it.path('report.html'), summary)
  for (const name of ['History', 'Examples']) {
    await page.getByRole('tab', { name }).click()
    await page
      .getByRole('button', { name: name === 'History' ? /enrich-orders/ : /^Source of/ })
      .first()
      .waitFor()
    await it.view(name.toLowerCase())
  }
  await page.getByRole('tab', { name: 'History' }).click()
  await button(page, 'Trend').click()
  await page.getByRole('heading', { name: /over time$/ }).waitFor()
  await it.view('trend')

  await button(page, 'Help').click()
  await page.getByRole('link', { name: 'Glossary' }).click()
  await page.getByRole('heading', { name: 'Glossary' }).waitFor()
  await it.view('manual')
  await it.app.evaluate(({ Menu }) => void Menu.getApplicationMenu()!.getMenuItemById('about')!.click())
  await page
    .getByRole('group', { name: 'Licences' })
    .getByText(/=== @vue\/runtime-core[^]*=== better-sqlite3/)
    .waitFor()
})

test('my CSV and my logic', { timeout: 300_000 }, async () => {
  const it = await start()
  const { page } = it
  const rows = Array.from(
    { length: 600 },
    (_, n) => `${['Oslo Gardermoen', 'Lyon', 'San José'][n % 3]},${n}\n`,
  )
  await it.choose('Choose a file…', it.write('flights.csv', `Airport Name,Delay\n${rows.join('')}`))
  await page.getByRole('region', { name: 'First rows' }).waitFor()
  await it.view('data')
  await button(page, 'Generate…').click()
  await it.view('generate')
  await button(page, 'Close').click()
  await page.getByRole('tab', { name: 'Comparison' }).click()
  await button(page, 'Run the example').click()
  await button(page, 'Keep it').click()

  await button(page, 'Write a job for this dataset').click()
  await it.view('templates')
  await page
    .getByRole('region', { name: 'TypeScript' })
    .getByRole('button', { name: /^Setup and transform/ })
    .click()
  await page.getByRole('region', { name: 'Job source' }).getByText('Intl').first().waitFor()
  await it.view('editor')
  await fill(page, { Repeats: 1, Partitions: 3 })
  await button(page, 'Run').click()
  const summary = await verdict(page)
  const cells = page.getByRole('group', { name: 'Records of map', exact: true }).getByRole('cell')
  expect((await cells.allInnerTexts()).slice(0, 4)).toEqual(['Oslo Gardermoen', '2', 'Lyon', '1'])
  await expectReport(it, it.path('report.html'), summary)

  // The format is the one that was ticked, whatever name is then typed.
  await answerSaveDialog(it.app, it.path('notes'))
  await button(page, 'Export…').click()
  await page.getByRole('radio', { name: /^Markdown/ }).check()
  await it.view('export')
  await page.getByRole('dialog', { name: 'Export' }).getByRole('button', { name: 'Save' }).click()
  await page.getByText(`Exported to ${it.path('notes.md')}`).waitFor()
})

test('the example on a dataset that lacks its columns warns above the verdict', async (context) => {
  needs(context, 'shared')
  const it = await start()
  await it.choose('Choose a file…', sharedPath('data', 'real', 'birdstrikes.csv'))
  await it.page.getByRole('region', { name: 'First rows' }).waitFor()
  await fill(it.page, { Repeats: 1 })
  await button(it.page, 'Run').click()
  const summary = await verdict(it.page)
  const text = await it.page.getByRole('article').innerText()
  expect(text.slice(0, text.indexOf(summary))).toMatch(/product.* no row|no row.*product/i)
})

test('a run that is too slow for its budget, and a sweep', { timeout: 300_000 }, async () => {
  const it = await start()
  const { page } = it
  // One worker takes at least 1.6 s for a pass of `map`.
  const job = `export const data = Array.from({ length: 80 }, (_, n) => n), partitions = 4
export const setup = () => new Promise((done) => setTimeout(done, 20))
export const transform = (n) => n * 2`
  await openFile(it, 'job', it.write('slow-setup.js', job))
  await fill(page, { Workers: 1, Repeats: 1, Budget: 1 })
  await button(page, 'Run').click()
  await verdict(page)
  expect(await page.getByRole('article').innerText()).toContain('stopped')

  await page.getByRole('button', { name: /^Run longer, with 4(\.0+)? s for each variant/ }).click()
  await page.getByText(/^(About|At most) [\d.]+ s left$/).waitFor()
  await verdict(page)
  expect(await page.getByRole('spinbutton', { name: 'Budget' }).inputValue()).toBe('4')

  await fill(page, { Workers: 2, Budget: 60 })
  await button(page, 'Sweep…').click()
  await page.getByRole('dialog', { name: 'Sweep' }).getByLabel('Partitions').fill('1, 2, 8')
  await it.view('sweep-settings')
  await button(page, 'Run sweep').click()
  await page.getByText(/^Sweep: setting \d of 3/).waitFor()
  await page.getByRole('spinbutton', { name: 'Workers' }).hover({ force: true })
  await page.locator('.explanation[data-text^="Partscope is still working"]').waitFor()
  if (process.env.PICTURES || process.env.SCREENSHOTS) await it.view('running')
  expect(await verdict(page)).toMatch(/^Best: mapPartitions/)
  await it.view('sweep', page.getByRole('img', { name: 'Time against partitions' }))
  await it.view('projection', page.getByRole('region', { name: 'Projection' }))
  expect(it.errors).toEqual([])
})

test('my PySpark script, to its proven fix', { timeout: SPARK_TIMEOUT_MS }, async (context) => {
  needs(context, 'java', 'python')
  const it = await start(quickSparkEnv())
  const { page } = it
  page.setDefaultTimeout(300_000)
  await page.getByText('Spark and Java were found.').waitFor()
  copyFileSync(join(EXAMPLES, 'programs', 'score_reviews.py'), it.path('score_reviews.py'))
  await it.choose('Choose a program…', it.path('score_reviews.py'))
  await page.getByRole('textbox', { name: 'Master' }).fill('local[2]')
  await button(page, 'Run').click()
  await verdict(page)
  await it.view('program')
  await it.view('source', page.getByRole('table', { name: /^Source of/ }).getByText('pickle.load(file)'))
  await button(page, 'Try the fix').first().click()
  await page.locator('.cm-mergeView').waitFor()
  await it.view('fix')
  await button(page, 'Run both').click()
  await button(page, 'Save As…').waitFor()
  const summary = await verdict(page)
  await it.view('proof')
  await answerSaveDialog(it.app, it.path('fixed.py'))
  await button(page, 'Save As…').click()
  await page.getByRole('alert').getByText(it.path('fixed.py')).waitFor()
  expect(readFileSync(it.path('fixed.py'), 'utf8')).toContain('mapPartitions')
  await expectReport(it, it.path('report.html'), summary)
})

test('two event logs', { timeout: 300_000 }, async () => {
  const it = await start()
  await it.choose(
    'Open Spark event logs…',
    ...['map.gz', 'mapPartitions.gz'].map((name) => join(EXAMPLES, 'typed-dataset', name)),
  )
  const summary = await verdict(it.page)
  expect(summary).toContain('mapPartitions took 17.4 s')
  await it.view('logs')
  await it.view('stages', it.page.getByRole('region', { name: 'Stages', exact: true }))
  await expectReport(it, it.path('report.html'), summary)
})
