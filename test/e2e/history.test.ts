import { existsSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { History } from '../../src/workbench/history/history.ts'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { aComparison } from '../unit/workbench/comparison.ts'
import { expectAccessible } from './accessible.ts'
import { button, exportTo, launch, verdict } from './desktop.ts'

const HOSTILE = '<img src=x onerror=alert(1)>'

test('entries are named, pinned, found, deleted, compared, followed over time and run again', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const sourceOf = (factor: number): string => `import { writeFileSync } from 'node:fs'
writeFileSync(${JSON.stringify(files.path('ran'))}, '')
export const data = [1, 2, 3]
export const transform = (n) => n * ${factor}`
  const onDay = (day: number, ms: number) =>
    aComparison({
      id: `day${day}`,
      createdAt: `2026-01-0${day}T12:00:00.000Z`,
      summary: `Day ${day}.`,
      job: { name: 'scale.ts', path: files.path('scale.ts'), source: sourceOf(day) },
      settings: { partitions: 2, workers: 1, repeats: 1, budgetSeconds: 30 },
      runs: [{ variant: 'map', status: 'ok', wallMs: { median: ms, samples: [ms, ms, ms] }, stages: [] }],
    })
  const saved = new History(files.path('home'))
  await saved.save(onDay(1, 400))
  await saved.save(onDay(2, 100), files.path('sent.json'))
  for (let at = 0; at < 50; at++)
    await saved.save(aComparison({ id: `old${at}`, createdAt: '2025-01-01T00:00:00.000Z' }))
  saved.close()

  const desktop = await launch(files.path('home'))
  const { page, errors } = desktop
  const toHistory = () => page.getByRole('tab', { name: 'History' }).click()
  const rows = page.getByRole('list', { name: 'Saved comparisons' }).getByRole('listitem')
  const day = (number: number) => rows.filter({ hasText: `Day ${number}.` })
  const act = (number: number, name: string) => day(number).getByRole('button', { name, exact: true }).click()

  await toHistory()
  await button(page, 'Show older comparisons').click()
  await expect.poll(() => rows.count()).toBe(52)

  await act(1, 'Name and note')
  await page.getByRole('textbox', { name: 'Note' }).fill('before the change')
  await page.getByRole('textbox', { name: 'Name' }).fill(HOSTILE)
  await page.keyboard.press('Enter')
  await act(1, 'Pin')
  await expect.poll(() => rows.first().innerText()).toContain(HOSTILE)
  await page.getByRole('searchbox').fill('BEFORE change')
  await expect.poll(() => rows.count()).toBe(1)
  await page.getByRole('searchbox').fill('scale')

  await act(2, 'Delete')
  await expect.poll(() => page.locator(':focus').innerText()).toBe('Undo')
  expect(await rows.count()).toBe(1)
  await page.keyboard.press('Enter')
  for (const number of [1, 2]) await day(number).getByRole('checkbox').check()
  await expectAccessible(page)

  await button(page, 'Compare runs').click()
  expect(await verdict(page)).toContain(`4.0× faster than map (${HOSTILE})`)
  expect(await page.getByRole('region', { name: /Source diff/ }).innerText()).toMatch(
    /−\s+.*n \* 1[^]*\+\s+.*n \* 2/,
  )
  await exportTo(desktop, files.path('both.json'))
  expect(JSON.parse(readFileSync(files.path('both.json'), 'utf8')).origins).toMatchObject([
    { id: 'day1' },
    { id: 'day2' },
  ])

  await toHistory()
  await act(1, 'Trend')
  const chart = page.getByRole('img', { name: /Median time/ })
  await chart.hover({ position: { x: 100, y: 60 } })
  await expect.poll(() => page.locator('.chart-tooltip').first().innerText()).toContain('400 ms')
  await expectAccessible(page)
  await chart.click({ position: { x: 100, y: 60 } })
  expect(await verdict(page)).toBe('Day 1.')
  await page.getByText('before the change').waitFor()

  await toHistory()
  await button(page, 'Back to the list').click()
  await act(2, 'Run again')
  expect(await page.getByRole('dialog').innerText()).toContain('n * 2')
  expect(existsSync(files.path('ran'))).toBe(false)
  await button(page, 'Run this code').click()
  expect(await verdict(page)).toContain('3 records out')
  expect(errors).toEqual([])
})
