import { pathToFileURL } from 'node:url'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { variantColours } from '../../src/renderer/charts/palette.ts'
import { longTest } from '../support/long.ts'
import { needs, sharedPath } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { chart, expectEveryChartDrawn, figure, ink } from './comparison-page.ts'
import { button, exportTo, fill, launch, openFile, openReport, verdict } from './desktop.ts'

const STRIKES_JOB = `
export const setup = () => new Intl.NumberFormat('en-US')
export const transform = (strike, money) => [strike['Airport Name'], money.format(strike['Cost Total $'])]
export const teardown = () => {}
`

const MILLION_JOB = `
export const partitions = 2
export function* data() { for (let id = 0; id < 1_000_000; id++) yield { id } }
export const transform = ({ id }) => ({ id, label: 'order ' + id, parts: [id, id + 1] })
`

async function expectStrikes(page: Page): Promise<void> {
  expect(await verdict(page)).toContain('10,000')
  expect(await figure(page, 'map', 'Setups')).toBe('10,000')
  expect(await figure(page, 'mapPartitions', 'Setups')).toBe('8')
  expect(await page.getByText('identical output', { exact: true }).count()).toBe(1)
  expect(await page.getByText('10,000 opened · 10,000 closed').count()).toBe(1)
  await expectEveryChartDrawn(page, ['map', 'mapPartitions'], 8)
}

test('a real dataset gives 10,000 setups against 8, again after a restart and in a report', async (context) => {
  needs(context, 'shared', 'display', 'electron', 'chromium')
  const files = scratch()
  const first = await launch(files.path('home'))
  await openFile(first, 'dataset', sharedPath('data', 'real', 'birdstrikes.csv'))
  expect(await first.page.getByRole('cell').first().innerText()).toBe('BARKSDALE AIR FORCE BASE ARPT')
  await openFile(first, 'job', files.write('strikes.ts', STRIKES_JOB))
  await fill(first.page, { Partitions: 8, Workers: 2, Repeats: 3 })
  await button(first.page, 'Run').click()
  await expectStrikes(first.page)
  const summary = await verdict(first.page)
  await first.app.close()

  const second = await launch(files.path('home'))
  await second.page.getByRole('tab', { name: 'History' }).click()
  await second.page.getByRole('button', { name: /strikes\.ts/ }).click()
  expect(await verdict(second.page)).toBe(summary)
  await expectStrikes(second.page)
  await exportTo(second, files.path('report.html'))

  const report = await openReport(files.path('report.html'))
  await expectStrikes(report.page)
  await chart(report.page, 'Setups', 'map').hover({ position: { x: 200, y: 50 } })
  await report.page.locator('.chart-tooltip', { hasText: 'Opened' }).waitFor()
  expect(report.requests).toEqual([pathToFileURL(files.path('report.html')).href])
  expect([...first.errors, ...second.errors, ...report.errors]).toEqual([])
})

test('one click on the first launch gives a comparison, whose rows zoom together', async (context) => {
  needs(context, 'display', 'electron')
  const { page, errors } = await launch(scratch().folder)
  await button(page, 'Run the example').click()
  expect(await verdict(page)).toContain('mapPartitions')
  expect(await page.getByRole('article').locator('figure canvas').count()).toBe(8)

  const neighbour = (): Promise<string> =>
    chart(page, 'Tasks', 'mapPartitions')
      .locator('canvas')
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL())
  const whole = await neighbour()
  const dragged = chart(page, 'Tasks', 'map')
  await dragged.dragTo(dragged, { sourcePosition: { x: 60, y: 40 }, targetPosition: { x: 140, y: 40 } })
  await expect.poll(neighbour).not.toBe(whole)
  await button(page, 'Reset zoom').click()
  await expect.poll(neighbour).toBe(whole)
  expect(errors).toEqual([])
})

longTest('on a million rows, the live heap of a list towers over that of a lazy pass', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  await openFile(desktop, 'job', files.write('million.js', MILLION_JOB))
  await page.getByRole('checkbox', { name: 'map', exact: true }).uncheck()
  await page.getByRole('checkbox', { name: 'mapPartitions-list' }).check()
  await fill(page, { Workers: 2, Repeats: 1, Budget: 80 })
  await button(page, 'Run').click()
  await verdict(page)

  const [lazyColour, listColour] = variantColours(['mapPartitions', 'mapPartitions-list'])
  const lazy = await ink(chart(page, 'Heap', 'mapPartitions'), lazyColour)
  const list = await ink(chart(page, 'Heap', 'mapPartitions-list'), listColour)
  expect(lazy.pixels).toBeGreaterThan(0)
  expect(list.height).toBeGreaterThan(Math.max(40, lazy.height * 4))
})
