import { expect, test } from 'vitest'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { button, fill, launch, openFile, verdict } from './desktop.ts'

test('an ambiguous date is settled in place, and Run uses that and the hash', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  await openFile(desktop, 'job', files.write('job.js', 'export const variants = { it: (rdd) => rdd }'))
  const opened = openFile(
    desktop,
    'dataset',
    files.write('in.csv', 'day,city\n01/02/2024,Oslo\n03/04/2024,Rome\n'),
  )
  await page.getByRole('alert').getByText('--date-order dmy').waitFor()
  await page.getByLabel('--date-order').selectOption('dmy')
  await opened
  await page.getByLabel('--partition-by').selectOption('hash of city')
  expect(await page.getByRole('region', { name: 'First rows' }).innerText()).toContain('2024-02-01')
  await fill(page, { Workers: 1, Repeats: 1 })
  await button(page, 'Run').click()
  await verdict(page)
  expect(await page.getByRole('article').innerText()).toContain('8 partitions by hash of city')
  expect(desktop.errors).toEqual([])
})
