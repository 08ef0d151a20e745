// What people arrive with, each from an empty home to an exported report. `npm run pictures` keeps each view.
import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Locator } from 'playwright-core'
import { beforeEach, expect, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { quickSparkEnv, SPARK_TIMEOUT_MS } from '../spark/pyspark.ts'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { expectAccessible } from './accessible.ts'
import { figure } from './comparison-page.ts'
import { answerSaveDialog, button, type Desktop, exportTo, fill, launch, verdict } from './desktop.ts'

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
      await expectAccessible(page, name)
      if (process.env.PICTURES) await page.screenshot({ path: join(process.env.PICTURES, `${name}.png`) })
    },
  }
}

async function expectReport(desktop: Desktop, path: string, summary: string): Promise<void> {
  await exportTo(desktop, path)
  const report = readFileSync(path, 'utf8')
  expect(report).toContain(summary.slice(0, 40))
  expect(report).toMatch(/=== echarts [\d.]+ \(Apache-2\.0\)\s+Apache License/)
  expect(desktop.errors).toEqual([])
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
  await expectReport(it, it.path('report.html'), summary)
  for (const name of ['History', 'Examples']) {
    await page.getByRole('tab', { name }).click()
    await page
      .getByRole('button', { name: name === 'History' ? /enrich-orders/ : /^Source of/ })
      .first()
      .waitFor()
    await it.view(name.toLowerCase())
  }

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
  await page.getByRole('tab', { name: 'Comparison' }).click()
  await button(page, 'Run the example').click()
  await button(page, 'Keep it').click()

  await button(page, 'Write a job for this dataset').click()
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
  await expectReport(it, it.path('report.html'), summary)
})
