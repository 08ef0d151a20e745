import { readdirSync, readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { needs, sharedPath } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { answerSaveDialog, button, chooseFile, fill, launch, openFile, verdict } from './desktop.ts'

const SOON = { timeout: 30_000 }

function firstRow(page: Page): Promise<string[]> {
  return page.getByRole('region', { name: 'First rows' }).locator('tbody tr:first-child td').allInnerTexts()
}

async function keysShown(page: Page, distinct: string): Promise<[string, number][]> {
  const keys = page.getByRole('region', { name: 'Most frequent keys' })
  await keys.getByText(new RegExp(`^${distinct} distinct keys`)).waitFor()
  const rows = (await keys.getByRole('row').allInnerTexts()).map((row) => row.split('\t'))
  return rows.map(([key, count]) => [key, Number(count.replaceAll(',', ''))])
}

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
  await page.getByLabel('Partition by').selectOption('hash of city')
  expect(await page.getByRole('region', { name: 'First rows' }).innerText()).toContain('2024-02-01')
  await fill(page, { Workers: 1, Repeats: 1 })
  await button(page, 'Run').click()
  await verdict(page)
  expect(await page.getByRole('article').innerText()).toContain('8 partitions by hash of city')
  expect(desktop.errors).toEqual([])
})

test('birdstrikes.csv shows the keys that Python finds, and the skew of hashing them', async (context) => {
  needs(context, 'display', 'electron', 'shared')
  const real = (name: string): string => sharedPath('data', 'real', name)
  const { key, distinct, top } = JSON.parse(readFileSync(real('EXPECTED.json'), 'utf8'))['birdstrikes.csv']
  const desktop = await launch(scratch().path('home'))
  const { page } = desktop
  await openFile(desktop, 'dataset', real('birdstrikes.csv'))
  await page.getByRole('img', { name: '8 partitions of 1,250 rows.' }).waitFor()
  await page.getByLabel('Key column').selectOption(key)
  expect((await keysShown(page, distinct)).slice(0, 3)).toEqual(top)

  await fill(page, { Partitions: 100_000 })
  await page.getByLabel('Partition by').selectOption(`hash of ${key}`)
  // Among so many partitions, each key has its own.
  const chart = page.getByRole('img', { name: /99,963 empty.* has 3,572 rows/ })
  await chart.locator('canvas').waitFor()
  const tallest = await chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height)
    const first = data.findIndex((red, i) => i % 4 === 0 && red === 0x44 && data[i + 2] === 0xaa)
    return first < 0 ? 0 : 1 - first / data.length
  })
  expect(tallest).toBeGreaterThan(0.75)

  await openFile(desktop, 'dataset', real('pollster-stats-full.xlsx'))
  await page.getByText('How it is read').click()
  await page.getByLabel('--sheet').selectOption('Sheet1')
  await page.getByRole('main').getByText('23 rows, 2 columns').waitFor()
  expect(await page.getByLabel('--delimiter').count()).toBe(0)
  expect(desktop.errors).toEqual([])
})

test('a type is overridden in place, and a refused one is settled with --null and --drop-lines', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  const enter = async (flag: string, text: string): Promise<void> => {
    await page.getByRole('textbox', { name: flag }).fill(text)
    await page.keyboard.press('Enter')
  }
  await openFile(desktop, 'dataset', files.write('in.csv', 'code,size\n007,gone\n008,2.50\n009,kg\n'))
  expect(await firstRow(page)).toEqual(['007', 'gone'])
  await page.getByLabel('Type of code').selectOption('number')
  await expect.poll(() => firstRow(page), SOON).toEqual(['7', 'gone'])

  await page.getByLabel('Type of size').selectOption('number')
  await page.getByRole('alert').getByText('gone').waitFor()
  await enter('--null', 'gone')
  await page.getByRole('alert').getByText('kg').waitFor()
  await enter('--drop-lines', '4')
  await expect.poll(() => firstRow(page), SOON).toEqual(['7', 'null'])
  await button(page, 'Remove --type code=number').click()
  await expect.poll(() => firstRow(page), SOON).toEqual(['007', 'null'])
  expect(desktop.errors).toEqual([])
})

test('a cancelled generator leaves no file, and a finished one opens with its keys', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const { app, page, errors } = await launch(scratch().path('home'))
  await answerSaveDialog(app, files.path('made.csv'))
  await button(page, 'Generate…').click()
  await fill(page, { Rows: 1e9, 'Row width': 32, Keys: 3, 'Zipf skew': 2 })
  await button(page, 'Save and open…').click()
  await page.getByRole('status').getByText(/rows/).waitFor()
  await page.getByRole('main').getByRole('button', { name: 'Cancel' }).click()
  await page.getByRole('alert').getByText('Cancelled.').waitFor()
  expect(readdirSync(files.folder)).toEqual([])

  await fill(page, { Rows: 1_000_000 })
  await button(page, 'Save and open…').click()
  const shown = await keysShown(page, '3')
  const text = readFileSync(files.path('made.csv'), 'utf8')
  expect(shown).toEqual(['k1', 'k2', 'k3'].map((key) => [key, text.split(`,${key},`).length - 1]))

  await page.getByLabel('Key column').selectOption('id')
  await button(page, 'Stop counting').click()
  await button(page, 'Count again').click()
  // The count of ids is still under way, and must not be shown as that of values.
  await page.getByLabel('Key column').selectOption('value')
  expect(await keysShown(page, '10,000')).toHaveLength(10)
  expect(errors).toEqual([])
})

test('a folder opens from the dialog or a drop, and can be partitioned by file', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  files.write('sales/year=2023/part-0.csv', 'id\n1\n')
  files.write('sales/year=2024/part-0.csv', 'id\n2\n3\n4\n')
  files.write('dropped/part-0.jsonl', '{"a":{"b":null}}\n{"c":1}\n')
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  await openFile(desktop, 'folder', files.path('sales'))
  expect(await firstRow(page)).toEqual(['1', '2023'])
  await page.getByLabel('Partition by').selectOption('source file')
  await page.getByRole('img', { name: '2 partitions. The largest, partition 1, has 3 rows' }).waitFor()

  const devtools = await page.context().newCDPSession(page)
  for (const type of ['dragEnter', 'dragOver', 'dragOver', 'drop'] as const) {
    const data = { items: [], files: [files.path('dropped')], dragOperationsMask: 1 }
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data })
    if (type === 'dragEnter') await page.getByText('Drop a dataset').waitFor()
  }
  await expect.poll(() => firstRow(page), SOON).toEqual(['{"b":null}', 'absent'])
  expect(desktop.errors).toEqual([])
})

test('a load can be cancelled, and the next file opens, however wide', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  await chooseFile(desktop, 'dataset', files.write('long.jsonl', '{"a":[1]}\n'.repeat(8_000_000)))
  await page.getByRole('status').getByText('Reading long.jsonl').waitFor()
  await button(page, 'Cancel').click()
  await page.getByRole('alert').getByText('Reading was cancelled.').waitFor()
  expect(await button(page, 'Run').isDisabled()).toBe(true)

  const numbers = Array.from({ length: 900 }, (_, i) => i)
  await openFile(desktop, 'dataset', files.write('wide.csv', `${numbers.map((i) => `c${i}`)}\n${numbers}\n`))
  await button(page, 'Later columns').click()
  expect((await firstRow(page))[0]).toBe('40')
  await page.getByLabel('Find a column').fill('c899')
  expect(await firstRow(page)).toEqual(['899'])
  expect(desktop.errors).toEqual([])
})
