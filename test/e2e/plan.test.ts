import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { chart, figure, figuresOf, planOf } from './comparison-page.ts'
import { button, exportTo, fill, launch, openFile, openReport, verdict } from './desktop.ts'

const MARKUP = '<img src=x onerror=alert(1)>'

// Each of the 4 partitions holds all 3 keys, so combining leaves 12 of the 600 records.
const SUMS_JOB = `
export const data = Array.from({ length: 600 }, (_, id) => [id % 3, 1])
export const partitions = 4
export const variants = {
  grouped: (rdd) => rdd.groupByKey().mapValues((ones) => ones.length),
  reduced: (rdd, ctx) => {
    const seen = ctx.accumulator(0, '${MARKUP}')
    return rdd.map((pair) => (seen.add(1), pair)).reduceByKey((a, b) => a + b)
  },
  broken: (rdd) => rdd.map(() => { throw new Error('no') }).groupByKey(),
}`

const DERIVED_JOB = `
export const data = Array.from({ length: 600 }, (_, id) => ({ id }))
export const partitions = 6
export const setup = () => ({})
export const teardown = () => {}
export const transform = ({ id }) => ({ id })
export const transformBatch = (rows) => rows.map(transform)
export const sql = 'SELECT id FROM input'`

async function expectSums(page: Page): Promise<void> {
  expect(await planOf(page, 'grouped')).toMatch(
    /Stage 0.*shuffle · 600 records · [\d.]+ K?B.*Stage 1.*mapValues\s+3 calls/s,
  )
  expect(await planOf(page, 'reduced')).toContain('shuffle · 12 records')
  const broken = await planOf(page, 'broken')
  expect(broken).toMatch(/groupByKey.*Not counted: the run failed first/s)
  expect(broken).not.toMatch(/record|call/)
  expect(await figure(page, 'reduced', 'Shuffled')).toBe('12')
  expect(await figuresOf(page, 'reduced').innerText()).toContain(`${MARKUP}\n600`)
  expect(await page.locator('img').count()).toBe(0)
}

test('plans show 600 shuffled records against 12, in the window and in a report', async (context) => {
  needs(context, 'display', 'electron', 'chromium')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  await openFile(desktop, 'job', files.write('sums.js', SUMS_JOB))
  await fill(desktop.page, { Workers: 2, Repeats: 1 })
  await button(desktop.page, 'Run').click()
  await verdict(desktop.page)
  await expectSums(desktop.page)
  await exportTo(desktop, files.path('report.html'))
  const report = await openReport(files.path('report.html'))
  await expectSums(report.page)
  expect([...desktop.errors, ...report.errors]).toEqual([])
})

test('all six derived variants fit a small window, each with its own setups', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page, app } = desktop
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1024, 700))
  await openFile(desktop, 'job', files.write('derived.js', DERIVED_JOB))
  for (const box of await page.getByRole('checkbox').all()) await box.check()
  await fill(page, { Workers: 1, Repeats: 1, 'Batch size': 25 })
  await button(page, 'Run').click()
  await verdict(page)

  const article = page.getByRole('article')
  expect(await article.getByRole('heading', { level: 2 }).count()).toBe(6)
  expect(await article.evaluate(({ parentElement: view }) => view!.scrollWidth - view!.clientWidth)).toBe(0)
  const caption = chart(page, 'Setups', 'map-shared').locator('+ figcaption')
  expect(await caption.innerText()).toBe('1 opened · 1 closed · up to 1 open at once')
  expect(await page.getByRole('region', { name: 'Heap', exact: true }).innerText()).toContain('DuckDB')
  expect(desktop.errors).toEqual([])
})
