import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { variantColours } from '../../src/renderer/charts/palette.ts'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { chart, ink } from './comparison-page.ts'
import { button, exportTo, fill, launch, openFile, openReport, verdict } from './desktop.ts'

const MARKUP = '<img src=x>'

const FAULTY_JOB = `
export function* data() { for (let i = 0; i < 4000; i++) yield i }
export const partitions = 4
export const variants = {
  hot: (rdd) => rdd.keyBy((x) => (x % 5 ? '${MARKUP}' : x % 100)).partitionBy(4),
  reread: (rdd) => rdd.mapPartitions((xs) => { const n = [...xs].length; return xs.map((x) => x / n) }),
}`

const SETUP_JOB = `
export function* data() { for (let i = 0; i < 500; i++) yield i }
export const setup = () => new Intl.NumberFormat('en-US')
export const transform = (x, format) => format.format(x)
export const teardown = () => {}
`

async function expectEvidence(page: Page): Promise<void> {
  const findings = page.getByRole('region', { name: 'Findings' })
  expect(await findings.getByRole('heading').first().innerText()).toBe('Rows are read a second time')
  const note = page.getByRole('note', { name: 'Evidence' })

  await findings.getByRole('button', { name: 'Show in plan' }).click()
  const step = page.getByRole('group', { name: 'Plan of reread' }).locator('[aria-current=true]')
  expect(await step.innerText()).toContain('mapPartitions')

  const skew = findings.getByRole('group', { name: 'One task holds up its stage' })
  const [, partition] = /Partition (\d) of stage 1/.exec(await skew.innerText())!
  expect(await skew.innerText()).toContain(`The hot key is "${MARKUP}"`)
  await skew.getByRole('button', { name: 'Show in tasks' }).first().click()
  const panel = page.locator('figure', { has: chart(page, 'Tasks', 'hot') })
  expect(await panel.getByRole('note').innerText()).toContain(`partition ${partition} of stage 1`)
  expect(await note.evaluate((shown) => shown.getBoundingClientRect().bottom < innerHeight)).toBe(true)
  await button(page, 'Back to findings').click()
  expect(await note.count()).toBe(0)

  await skew.getByRole('button', { name: 'How to fix' }).click()
  await skew.getByRole('tab', { name: 'Scala' }).click()
  await skew.getByRole('button', { name: 'Copy' }).click()
  await skew.getByText('Copied').waitFor()
  expect(await page.locator('img').count()).toBe(0)
}

test('findings lead to their evidence and fix, and differing records stay out of the report', async (context) => {
  needs(context, 'display', 'electron', 'chromium')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { app, page } = desktop
  await openFile(desktop, 'job', files.write('faulty.js', FAULTY_JOB))
  await fill(page, { Workers: 2, Repeats: 1 })
  await button(page, 'Run').click()
  expect(await verdict(page)).toMatch(/^reread gives different output/)
  await expectEvidence(page)
  const fix = await page.getByRole('tabpanel', { name: 'Scala' }).locator('pre').textContent()
  expect(await app.evaluate(({ clipboard }) => clipboard.readText())).toBe(fix)
  const difference = await page.getByRole('region', { name: 'Output of reread' }).innerText()
  expect(difference).toContain('4,000 records only here')
  expect(difference).toMatch(/#0\s+\[/)

  await exportTo(desktop, files.path('report.html'))
  const report = await openReport(files.path('report.html'))
  await expectEvidence(report.page)
  const exported = report.page.getByRole('region', { name: 'Output of reread' })
  expect(await exported.innerText()).toContain('left out of this export')
  expect(await exported.getByRole('cell').count()).toBe(0)
  expect([...desktop.errors, ...report.errors]).toEqual([])
})

async function expectSweepAndProjection(page: Page): Promise<void> {
  expect(await verdict(page)).toMatch(/^Best: /)
  const table = page.getByRole('table', { name: 'Every setting' })
  expect(await table.locator('tbody td:nth-last-child(2)').allInnerTexts()).toEqual(['500', '2', '500', '5'])
  expect(await table.getByText('best', { exact: true }).count()).toBe(1)
  for (const colour of variantColours(['map', 'mapPartitions'])) {
    for (const measure of ['Time', 'Peak live heap', 'Setups']) {
      const drawn = page.getByRole('img', { name: `${measure} against partitions` })
      expect((await ink(drawn, colour)).pixels, measure).toBeGreaterThan(0)
    }
  }
  expect(await page.getByRole('region', { name: 'Sweep' }).innerText()).toContain('Break-even')
  expect(await page.getByText('charts below are of the best setting').count()).toBe(1)

  const projection = page.getByRole('region', { name: 'Projection' })
  for (const [name, value] of Object.entries({
    'times the rows': '10',
    cores: '16',
    'partition count': '64',
  })) {
    await projection.getByRole('spinbutton', { name }).fill(value)
  }
  const column = (place: number): Promise<string[]> =>
    projection.locator(`tbody td:nth-child(${place})`).allInnerTexts()
  expect(await column(3)).toEqual(['5,000', '64'])
  expect(await column(4)).toEqual(['16', '16'])
  expect(await projection.innerText()).toContain('projected, not measured')
}

test('a sweep charts every setting and projects the best, in the window and in a report', async (context) => {
  needs(context, 'display', 'electron', 'chromium')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  await openFile(desktop, 'job', files.write('setup.js', SETUP_JOB))
  await fill(page, { Workers: 2, Repeats: 2 })
  await button(page, 'Sweep…').click()
  const dialog = page.getByRole('dialog', { name: 'Sweep' })
  await dialog.getByLabel('Partitions').fill('2, many')
  expect(await button(page, 'Run sweep').isDisabled()).toBe(true)
  await dialog.getByLabel('Partitions').fill('2, 5')
  expect(await dialog.innerText()).toContain('2 settings')
  await button(page, 'Run sweep').click()
  await expectSweepAndProjection(page)

  await exportTo(desktop, files.path('report.html'))
  const report = await openReport(files.path('report.html'))
  await expectSweepAndProjection(report.page)
  expect([...desktop.errors, ...report.errors]).toEqual([])
})

test('Cancel keeps the settings of a sweep that were measured', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  const job = `export const data = [1, 2, 3]
    export const variants = { stuck: (rdd) => rdd.mapPartitionsWithIndex((index, xs) => { while (index > 1); return xs }) }`
  await openFile(desktop, 'job', files.write('stuck.js', job))
  await fill(page, { Workers: 1, Repeats: 1 })
  await button(page, 'Sweep…').click()
  await button(page, 'Run sweep').click()
  await page.getByText('Sweep: setting 2 of 3').waitFor()
  await button(page, 'Cancel').click()
  expect(await verdict(page)).toContain('Best: stuck with 2 partitions')
  expect(await page.getByText(/The sweep was cancelled after \d of its 3 settings/).count()).toBe(1)
})
