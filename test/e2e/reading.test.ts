import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { toHtml } from '../../src/workbench/exporters/html.ts'
import { cli } from '../support/cli.ts'
import { needs } from '../support/needs.ts'
import { expectAccessible } from './accessible.ts'
import { chart } from './comparison-page.ts'
import { button, openReport } from './desktop.ts'

const MARKUP = '<img src=x onerror=alert(1)>'

const JOB = `
export const data = Array.from({ length: 60 }, (_, id) => id)
export const partitions = 6
const slow = (id) => { if (id === 30) for (const end = performance.now() + 150; performance.now() < end; ); return id }
export const variants = {
  first: (rdd, ctx) => rdd.mapPartitions(function* (ids) {
    const held = ctx.setup()
    for (const id of ids) yield { id: slow(id), tag: '</script>' }
    ctx.teardown(held)
  }),
  '${MARKUP}': (rdd) => rdd.map((id) => ({ tag: id === 1 ? 'a|b' : '</script>', id })),
}
export const setup = () => ({})
export const teardown = () => {}`

function pixels(page: Page, row: string, variant: string): Promise<string> {
  return chart(page, row, variant)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL())
}

async function expectLinkedCharts(page: Page): Promise<void> {
  const all = (): Promise<string[]> =>
    Promise.all([
      pixels(page, 'Tasks', MARKUP),
      pixels(page, 'Setups', 'first'),
      pixels(page, 'Heap', 'first'),
    ])
  const same = async (before: string[]): Promise<boolean[]> =>
    (await all()).map((now, at) => now === before[at])
  const whole = await all()
  await chart(page, 'Tasks', 'first').press('w')
  expect(await same(whole)).toEqual([false, false, true])
  const zoomed = await all()
  await page.keyboard.press('a')
  expect(await same(zoomed)).toEqual([false, false, true])
  await button(page, 'Reset zoom').click()
  expect(await same(whole)).toEqual([true, true, true])
  await chart(page, 'Tasks', 'first').press('ArrowRight')
  expect(await chart(page, 'Setups', 'first').innerText()).toBe('0 ms: 0 opened')
}

async function expectTaskNumbers(page: Page): Promise<void> {
  const details = page.getByRole('region', { name: 'Task details' })
  // The middle of the fourth lane of six, where the slow task runs.
  const position = { x: 400, y: 86 }
  await chart(page, 'Tasks', 'first').hover({ position })
  expect(await page.getByRole('tooltip').innerText()).toContain('Partition 3')
  expect(await chart(page, 'Tasks', MARKUP).innerText()).toContain('partition 3')
  await chart(page, 'Tasks', 'first').click({ position })
  expect(await details.innerText()).toMatch(/^Partition 3 of stage 0[^]*Records in\s+10\s/)
  await page.keyboard.press('Escape')
  expect(await details.count()).toBe(0)

  const table = page.getByRole('table', { name: 'Every task' })
  const partitions = (): Promise<string[]> => table.locator('tbody th').allInnerTexts()
  expect((await partitions())[0]).toBe('3')
  await button(page, 'Sort by Partition').click()
  await button(page, 'Next page of tasks').click()
  expect(await partitions()).toEqual(['5', '5'])
  expect(await table.locator('tfoot tr').first().innerText()).toMatch(/^All 6 tasks[^]*\s60\s+60\s/)
  await button(page, `Open partition 5 of stage 0 of ${MARKUP}`).press('Enter')
  expect(await details.getByRole('button', { pressed: true }).innerText()).toBe(MARKUP)
}

async function saved(page: Page, format: string): Promise<Buffer> {
  await button(page, `Save Tasks of ${MARKUP}`).click()
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, format).click()])
  return readFileSync(await download.path())
}

test('a report can be zoomed, drilled into, saved as pictures and printed', async (context) => {
  needs(context, 'chromium')
  const partscope = cli()
  const { comparison } = await partscope.compare(
    partscope.write('job.js', JOB),
    '--with-samples',
    '--repeats',
    '1',
    '--workers',
    '2',
  )
  const { page, errors } = await openReport(partscope.write('report.html', toHtml(comparison, root)))
  await expectLinkedCharts(page)
  await expectTaskNumbers(page)
  const marks = page.getByRole('group', { name: `Records of ${MARKUP}` }).locator('mark')
  expect(await marks.allInnerTexts()).toEqual(['a|b'])

  await expectAccessible(page)
  // Paper must be white even then.
  await page.emulateMedia({ colorScheme: 'dark' })

  await page.keyboard.press('Escape')
  expect((await saved(page, 'PNG')).subarray(1, 4).toString()).toBe('PNG')
  const svg = (await saved(page, 'SVG')).toString()
  expect(svg).toContain('Tasks of &lt;img src=x')
  expect(svg).toContain('>compute</text>')
  expect(await page.locator('img').count()).toBe(0)

  await page.goto(`${page.url()}#print`)
  await page.reload()
  await page.locator('html[data-ready=true]').waitFor()
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(
    'rgb(255, 255, 255)',
  )
  expect(await page.locator('figure canvas').count()).toBe(7)
  expect(await page.locator('button:visible:not(table *)').count()).toBe(0)
  // A4 landscape, in points.
  expect((await page.pdf({ preferCSSPageSize: true })).toString('latin1')).toMatch(
    /MediaBox \[0 0 84[12][.\d]* 59[45]/,
  )
  expect(errors).toEqual([])
})
