import { expect, test } from 'vitest'
import { variantColours } from '../../src/renderer/charts/palette.ts'
import { needs, sharedPath } from '../support/needs.ts'
import { scratch } from '../support/scratch.ts'
import { chart, figure, ink } from './comparison-page.ts'
import { button, exportTo, launch, openReport, verdict } from './desktop.ts'

test('two event logs open side by side, with paired stages and quantiles, in the window and the report', async (context) => {
  needs(context, 'shared', 'display', 'electron', 'chromium')
  const files = scratch()
  const names = ['aqeshuffle_eventlog.zstd', 'db_sim_eventlog']
  const desktop = await launch(files.path('home'))
  await desktop.app.evaluate(
    ({ dialog }, filePaths) => void (dialog.showOpenDialog = async () => ({ canceled: false, filePaths })),
    names.map((name) => sharedPath('data/eventlogs/rapids', name)),
  )
  await button(desktop.page, 'Open Spark event logs…').click()
  expect(await verdict(desktop.page)).toContain('Of 4 stages')
  await exportTo(desktop, files.path('report.html'))

  for (const { page, errors } of [desktop, await openReport(files.path('report.html'))]) {
    expect([await figure(page, names[0], 'Tasks'), await figure(page, names[1], 'Tasks')]).toEqual([
      '26',
      '2,801',
    ])
    expect((await ink(chart(page, 'Tasks', names[1]), variantColours(names)[1])).pixels).toBeGreaterThan(100)
    expect(
      await page.getByText('an event log does not record that').count(),
      'setups and ordering, one line each',
    ).toBe(2)
    const stages = page.getByRole('region', { name: 'Stages', exact: true })
    expect(await stages.innerText()).toContain('Tasks: 6 → 600')
    await stages.getByText('Stage 4').click()
    expect(await stages.getByRole('row', { name: /^Spill, on disk/ }).innerText()).toContain('113 MB')
    expect(await page.getByRole('list', { name: 'Physical plan' }).first().innerText()).toContain('codegen')
    expect(errors).toEqual([])
  }
})
