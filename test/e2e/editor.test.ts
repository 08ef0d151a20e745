import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { expectAccessible } from './accessible.ts'
import { answerSaveDialog, button, fill, launch, openFile, verdict } from './desktop.ts'

const PATIENCE = { timeout: 60_000 }

const code = (page: Page) => page.getByRole('textbox', { name: 'Code' })
const textOf = async (page: Page) => (await code(page).locator('.cm-line').allTextContents()).join('\n')

async function append(page: Page, text: string): Promise<void> {
  await code(page).press('ControlOrMeta+End')
  await page.keyboard.insertText(text)
}

test('a broken job is opened, mended, completed and run from the keyboard', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const desktop = await launch(files.path('home'))
  const { page } = desktop
  const path = files.write(
    'job.js',
    `import { appendFileSync, existsSync } from 'node:fs'
export const beforeAll = () => appendFileSync(${JSON.stringify(files.path('runs'))}, 'run;')
export function transform(row) {
  console.log('<b>saw', row.id)
  if (row.id === 2) while (!existsSync(${JSON.stringify(files.path('go'))}));
  if (row.id === 2) throw new Error('no such ' + priceOf(row))
}
const priceOf = (row) =>`,
  )
  await openFile(desktop, 'dataset', files.write('rows.csv', 'id,"unit ""price"""\n1,10\n2,20\n'))
  await openFile(desktop, 'job', path)
  const problems = page.getByRole('list', { name: 'Problems' })
  await problems.getByText('Line 8').waitFor()

  await code(page).press('ControlOrMeta+End')
  await page.keyboard.type(' row.un')
  await page.getByRole('option', { name: 'unit "price"' }).click()
  await page.getByRole('checkbox', { name: 'map-shared' }).waitFor()
  await page.getByRole('checkbox', { name: 'map', exact: true }).uncheck()
  await append(page, '\nexport const sql = "SELECT 1"')
  await page.getByRole('checkbox', { name: 'builtin', disabled: false }).waitFor()
  expect(await page.getByRole('checkbox', { checked: true }).count()).toBe(1)
  await page.keyboard.press('Tab')
  expect(await code(page).evaluate((element) => element.matches(':focus'))).toBe(false)

  await fill(page, { Partitions: 2, Workers: 1, Repeats: 1 })
  await code(page).press('ControlOrMeta+Enter')
  await page.getByRole('region', { name: 'Running comparison' }).getByText('1 task finished').waitFor()
  await expectAccessible(page)
  files.write('go', '')
  await verdict(page)
  expect(readFileSync(files.path('runs'), 'utf8')).toBe('run;')
  expect(readFileSync(path, 'utf8')).toMatch(/priceOf = \(row\) =>$/)

  await page.getByRole('tab', { name: 'Job' }).click()
  expect(await problems.innerText()).toMatch(/Line 6.*no such 20/s)
  expect(await code(page).locator('.cm-lintRange-error').allTextContents()).toContain(
    "if (row.id === 2) throw new Error('no such ' + priceOf(row))",
  )
  const printed = await page.getByRole('region', { name: 'Printed by the last run' }).innerText()
  expect(printed).toMatch(/partition 0\s+<b>saw 1\s.*partition 1\s+<b>saw 2/s)
  await expectAccessible(page)
  expect(desktop.errors).toEqual([])
})

test('no work is lost to an outside edit, another job or a crash', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const first = await launch(files.path('home'))
  let { page } = first
  const path = files.write('job.ts', '// one')
  const onDisk = () => existsSync(path) && readFileSync(path, 'utf8')
  await openFile(first, 'job', path)
  files.write('job.ts', '// two')
  await expect.poll(() => textOf(page), PATIENCE).toBe('// two')

  await code(page).press('ControlOrMeta+a')
  await page.keyboard.type('// typed over')
  expect(await textOf(page)).toBe('// typed over')
  files.write('job.ts', '// three')
  await page.keyboard.press('ControlOrMeta+s')
  await button(page, 'Take theirs').click()
  await expect.poll(() => textOf(page), PATIENCE).toBe('// three')
  await append(page, ' mine')
  files.write('job.ts', '// four')
  await button(page, 'Keep mine').click()
  await expect.poll(onDisk, PATIENCE).toBe('// three mine')
  rmSync(path)
  await button(page, 'Save it again').click()
  await expect.poll(onDisk, PATIENCE).toBe('// three mine')

  await append(page, ' unsaved')
  await page
    .getByRole('combobox', { name: 'Job' })
    .selectOption({ value: join(root, 'resources', 'examples', 'totals-by-key.ts') })
  await page.getByRole('heading', { name: 'totals-by-key.ts' }).waitFor()
  await append(page, '// copied')
  const drafts = () => readdirSync(files.path('home', 'drafts')).filter((name) => name.endsWith('.json'))
  await expect.poll(drafts, PATIENCE).toHaveLength(2)
  expect(first.errors).toEqual([])
  const closed = first.app.waitForEvent('close')
  first.app.process().kill('SIGKILL')
  await closed

  const second = await launch(files.path('home'))
  page = second.page
  await page.getByText('Unsaved work was restored').waitFor()
  await fill(page, { Workers: 1, Repeats: 1 })
  await button(page, 'Run').click()
  await verdict(page)
  expect(await page.getByRole('article').innerText()).toContain('totals-by-key-copy.ts')
  await page.getByRole('tab', { name: 'Job' }).click()
  await answerSaveDialog(second.app, files.path('copy.ts'))
  await button(page, 'Save').click()
  await page.getByRole('heading', { name: 'copy.ts', exact: true }).waitFor()
  expect(readFileSync(files.path('copy.ts'), 'utf8')).toMatch(/seeded.*\/\/ copied$/s)
  await button(page, 'Edit job.ts').click()
  await expect.poll(() => textOf(page), PATIENCE).toBe('// three mine unsaved')
  await button(page, 'Save').click()
  await expect.poll(drafts, PATIENCE).toEqual([])
  expect(onDisk()).toBe('// three mine unsaved')
  expect(second.errors).toEqual([])
})
