import { existsSync, readFileSync } from 'node:fs'
import { beforeEach, expect, test } from 'vitest'
import { variantColours } from '../../src/renderer/charts/palette.ts'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { leftoversIn } from '../survival/witness.ts'
import { chart, figure, figuresOf, ink } from './comparison-page.ts'
import { button, fill, launch, openFile, verdict, type Desktop } from './desktop.ts'

beforeEach((context) => needs(context, 'posix'))

const PATIENCE = { timeout: 60_000 }

type Started = Desktop & { home: string }

/** Runs a sound variant beside one that maps with `body`, which lands on line 8. */
async function startBeside(body: string, settings: Record<string, number> = {}): Promise<Started> {
  const files = scratch()
  const job = `import { writeFileSync } from 'node:fs'
export const data = Array.from({ length: 400 }, (_, id) => ({ id }))
export const partitions = 4
const kept = []
export const variants = {
  sound: (rdd) => rdd.map((row) => row.id),
  faulty: (rdd) => rdd.map((row) => {
    ${body}
  }),
}`
  const desktop = await launch(files.path('home'))
  await openFile(desktop, 'job', files.write('job.ts', job))
  await fill(desktop.page, { Workers: 1, Repeats: 2, ...settings })
  await button(desktop.page, 'Run').click()
  return { ...desktop, home: files.path('home') }
}

async function expectSurvivors({ page, errors }: Desktop, comparisons = 1): Promise<void> {
  expect(await figure(page, 'sound', 'Records out')).toBe('400')
  await page.getByRole('tab', { name: 'History' }).click()
  await expect.poll(() => page.getByRole('button', { name: /job\.ts/ }).count(), PATIENCE).toBe(comparisons)
  expect(await button(page, 'Run').isEnabled()).toBe(true)
  expect(errors).toEqual([])
}

async function startEndlessLoop(): Promise<{ desktop: Started; pid: number }> {
  const marker = scratch().path('pid')
  const desktop = await startBeside(
    `writeFileSync(${JSON.stringify(marker)}, String(process.pid)); for (;;);`,
  )
  const pid = (): number => (existsSync(marker) ? Number(readFileSync(marker, 'utf8')) : 0)
  await expect.poll(pid, PATIENCE).toBeGreaterThan(0)
  return { desktop, pid: pid() }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch {
    return false
  }
}

test('a job that throws names its variant, partition, record and line', async (context) => {
  needs(context, 'display', 'electron')
  const desktop = await startBeside(`if (row.id === 250) throw new Error('no such product'); return row.id`)
  await verdict(desktop.page)
  const text = await figuresOf(desktop.page, 'faulty').innerText()
  for (const part of ['faulty', 'partition 2', '{"id":250}', 'job.ts:8', 'no such product']) {
    expect(text).toContain(part)
  }
  await expectSurvivors(desktop)
})

test('Cancel ends an endless loop', async (context) => {
  needs(context, 'display', 'electron')
  const { desktop, pid } = await startEndlessLoop()
  await button(desktop.page, 'Cancel').click()
  await verdict(desktop.page)
  expect(await figuresOf(desktop.page, 'faulty').innerText()).toContain('Cancelled')
  await expect.poll(() => isAlive(pid), PATIENCE).toBe(false)
  await expectSurvivors(desktop)
})

test('quitting ends a running job and removes its files', async (context) => {
  needs(context, 'display', 'electron')
  const { desktop, pid } = await startEndlessLoop()
  expect(isAlive(pid)).toBe(true)
  await desktop.app.close()
  await expect.poll(() => leftoversIn(desktop.home), PATIENCE).toEqual([])
  await expect.poll(() => isAlive(pid), PATIENCE).toBe(false)
})

test('a job that passes the heap limit fails, with its curve so far', async (context) => {
  needs(context, 'display', 'electron')
  const desktop = await startBeside('return kept.push(new Array(100_000).fill(row.id))', { 'Heap limit': 64 })
  await verdict(desktop.page)
  expect(await figuresOf(desktop.page, 'faulty').innerText()).toMatch(/heap limit/)
  const [, colour] = variantColours(['sound', 'faulty'])
  expect((await ink(chart(desktop.page, 'Heap', 'faulty'), colour)).height).toBeGreaterThan(20)
  // Chromium misses the end of such a process only now and then.
  for (let again = 0; again < 2; again++) {
    await button(desktop.page, 'Run').click()
    await button(desktop.page, 'Cancel').waitFor()
    await verdict(desktop.page)
  }
  await expectSurvivors(desktop, 3)
})
