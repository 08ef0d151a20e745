import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { installedElectron } from '../../scripts/setup/electron.js'
import { root } from '../../scripts/setup/root.js'
import { needs } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { answerSaveDialog, drop, exportTo, fill, launch, verdict } from './desktop.ts'

test('the app is one instance, takes dropped logs and exports, prints, and remembers its window, settings and files', async (context) => {
  needs(context, 'display', 'electron')
  const files = scratch()
  const first = await launch(files.path('home'))
  const { app, page } = first
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1100, 750))
  await fill(page, { Partitions: 13 })

  const job = files.write('a job é.ts', 'export const transform = (row) => row')
  const env = { ...process.env, PARTSCOPE_HOME: files.path('home') }
  expect(spawnSync(installedElectron()!, [root, '--no-sandbox', job], { env, timeout: 60_000 }).status).toBe(
    0,
  )
  await page.getByRole('heading', { name: 'a job é.ts' }).waitFor()

  await drop(
    page,
    ['map.gz', 'mapPartitions.gz'].map((name) => join(root, 'resources/examples/typed-dataset', name)),
  )
  const summary = await verdict(page)
  expect(summary).toMatch(/^mapPartitions took .* where map took/)
  await exportTo(first, files.path('logs.json'))
  await exportTo(first, files.path('logs.pdf'))
  expect(readFileSync(files.path('logs.pdf'), 'latin1')).toMatch(/^%PDF-[^]*\/Subtype \/Image[^]*%%EOF/)
  await answerSaveDialog(app, files.path('chart.png'))
  await page.getByRole('button', { name: 'Save Tasks of map', exact: true }).click()
  await page.getByRole('button', { name: /PNG/ }).click()
  await page.getByText(`Exported to ${files.path('chart.png')}`).waitFor()
  expect(readFileSync(files.path('chart.png'), 'latin1')).toMatch(/^\x89PNG/)
  await vi.waitFor(() => expect(readFileSync(files.path('home/preferences.json'), 'utf8')).toContain('1100'))
  await app.close()

  const second = await launch(files.path('home'))
  const remembered = await second.app.evaluate(({ BrowserWindow, Menu }) => ({
    size: BrowserWindow.getAllWindows()[0].getSize(),
    recent: Menu.getApplicationMenu()!
      .getMenuItemById('recent')!
      .submenu!.items.map(({ label }) => label),
  }))
  expect(remembered).toEqual({ size: [1100, 750], recent: [job] })
  await second.page.getByRole('button', { name: `Open the recent job ${job}` }).waitFor()
  expect(await second.page.getByRole('spinbutton', { name: 'Partitions' }).inputValue()).toBe('13')
  await drop(second.page, [files.path('logs.json')])
  expect(await verdict(second.page)).toBe(summary)
  expect([...first.errors, ...second.errors]).toEqual([])
})
