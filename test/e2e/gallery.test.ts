import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { listExamples } from '../../src/workbench/examples.ts'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { button, fill, launch, openFile, verdict } from './desktop.ts'

test('the gallery lists every example, shows its source, and runs it as it was written', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  await openFile(desktop, 'dataset', files.write('other.csv', 'a\n1\n'))
  await fill(page, { Partitions: 97 })
  await page.getByRole('checkbox').first().uncheck()

  await page.getByRole('tab', { name: 'Examples' }).click()
  const examples = listExamples(root)
  for (const { topic, title, description } of examples) {
    const cards = await page.getByRole('region', { name: topic, exact: true }).innerText()
    expect(cards).toContain(title)
    expect(cards).toContain(description)
  }
  const { title, path } = examples.find(({ id }) => id === 'product-lookup')!
  await button(page, `Source of ${title}`).click()
  expect(await page.getByRole('dialog').locator('pre').last().textContent()).toBe(readFileSync(path, 'utf8'))
  await button(page, 'Close').click()

  await button(page, `Run ${title}`).click()
  await button(page, 'Close it and run').click()
  await verdict(page)
  const text = await page.getByRole('article').innerText()
  expect(text).toContain('baseline')
  expect(text).not.toMatch(/other\.csv|97 partitions/)
  await page.getByRole('tab', { name: 'Examples' }).click()
  expect(await button(page, `Run ${title}`).isEnabled()).toBe(true)
  expect(desktop.errors).toEqual([])
})
