import { existsSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { figuresOf } from './comparison-page.ts'
import { button, call, exportTo, fill, launch, openFile, openReport, verdict } from './desktop.ts'

const MARKUP = '</script><img src=x onerror=alert(1)><!--'

test('markup in columns, values, variants and errors stays text', async (context) => {
  needs(context, 'display', 'electron', 'chromium')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  const expectText = async (shown: Page): Promise<void> => {
    await shown.getByRole('main').getByText(MARKUP).filter({ visible: true }).first().waitFor()
    expect(await shown.locator('img').count()).toBe(0)
  }

  await openFile(desktop, 'dataset', files.write('rows.csv', `${MARKUP},n\n${MARKUP},1\nplain,2\n`))
  await expectText(page)
  const job = `export const variants = {
    '${MARKUP}': (rdd) => rdd.map((row) => row),
    throws: (rdd) => rdd.map(() => { throw new Error('${MARKUP}') }),
  }`
  await openFile(desktop, 'job', files.write('job.js', job))
  await expectText(page)
  await fill(page, { Repeats: 1 })
  await button(page, 'Run').click()
  await verdict(page)
  await expectText(page)
  await exportTo(desktop, files.path('report.html'))
  await page.getByRole('tab', { name: 'History' }).click()
  await expectText(page)

  const report = await openReport(files.path('report.html'))
  await expectText(report.page)
  expect(await figuresOf(report.page, 'throws').innerText()).toContain(MARKUP)
  expect(report.requests).toHaveLength(1)
  expect([...desktop.errors, ...report.errors]).toEqual([])
})

test('dropped files open as a dataset and a job, and opening a job does not run it', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const { page } = await launch(files.path('home'))
  const job = `import { writeFileSync } from 'node:fs'
    writeFileSync(${JSON.stringify(files.path('ran'))}, '')
    export const transform = (row) => row`
  const paths = [files.write('rows.csv', 'a,b\n1,2\n3,4\n'), files.write('job.js', job)]

  const devtools = await page.context().newCDPSession(page)
  for (const type of ['dragEnter', 'dragOver', 'dragOver', 'drop'] as const) {
    const data = { items: [], files: paths, dragOperationsMask: 1 }
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data })
    if (type === 'dragEnter') await page.getByText('Drop a dataset, a job file').waitFor()
  }
  expect(await page.getByRole('region', { name: 'Job source' }).getByRole('textbox').innerText()).toContain(
    'writeFileSync',
  )
  expect(await page.getByRole('form').innerText()).toContain('2 rows, 2 columns')
  expect(existsSync(files.path('ran'))).toBe(false)
})

test('the page has no Node and no new windows, and the gateway refuses a bad call', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const { page } = await launch(files.folder)
  expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined'])
  expect(await page.evaluate(() => window.open('about:blank') === null)).toBe(true)
  expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied')

  expect(await call(page, 'close')).toMatchObject({ ok: false, message: 'There is no call named close.' })
  expect(await call(page, 'compare', { job: 'job.ts', partitions: 0 })).toMatchObject({
    ok: false,
    message: 'partitions: must be a whole number from 1 to 100,000.',
  })
  const missing = await call(page, 'outlineJob', { path: files.path('absent.ts') })
  expect(missing).toMatchObject({
    ok: false,
    name: 'InputError',
    message: expect.stringContaining('absent.ts'),
  })
})
