import { readdirSync, readFileSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { forkRuntime } from '../../../engine/processes/fork-runtime.ts'
import { root } from '../../../scripts/setup/root.js'
import type { WorkbenchEvent } from '../../../src/workbench/api.ts'
import { History } from '../../../src/workbench/history/history.ts'
import { createWorkbench, type Workbench } from '../../../src/workbench/workbench.ts'
import { scratch } from '../../support/scratch.ts'
import { aComparison } from './comparison.ts'

const DOUBLE = 'export const data = [1, 2, 3]\nexport const transform = (n) => n * 2'

function openWorkbench(home: string, emit: (event: WorkbenchEvent) => void = () => {}): Workbench {
  const workbench = createWorkbench(forkRuntime(root, home), emit)
  onTestFinished(() => workbench.close())
  return workbench
}

async function withOneSaved(home: string): Promise<Workbench> {
  const history = new History(home)
  await history.save(aComparison())
  history.close()
  return openWorkbench(home)
}

test.for(['json', 'html'])('a %s export has the failing record only when asked', async (extension) => {
  const files = scratch()
  const workbench = await withOneSaved(files.path('home'))
  const path = files.path(`result.${extension}`)

  await workbench.exportComparison({ id: 'aaaa', path })
  expect(readFileSync(path, 'utf8')).toContain('no such product')
  expect(readFileSync(path, 'utf8')).not.toContain('Ada Lovelace')

  await workbench.exportComparison({ id: 'aaaa', path, withSamples: true })
  expect(readFileSync(path, 'utf8')).toContain('Ada Lovelace')
  expect(readdirSync(files.folder).sort()).toEqual(['home', `result.${extension}`])
})

test('an export that cannot be made leaves the file that was there', async () => {
  const files = scratch()
  await withOneSaved(files.path('home'))
  const withoutReportPage = createWorkbench(forkRuntime(files.folder, files.path('home')), () => {})
  onTestFinished(() => withoutReportPage.close())
  const path = files.write('report.html', 'the earlier report')

  await expect(withoutReportPage.exportComparison({ id: 'aaaa', path })).rejects.toThrow()
  expect(readFileSync(path, 'utf8')).toBe('the earlier report')
})

test('a comparison that cannot be saved comes back with a warning, and can be exported', async () => {
  const files = scratch()
  files.write('home/history.sqlite/in-the-way', '')
  vi.stubEnv('TMPDIR', files.folder)
  onTestFinished(() => void vi.unstubAllEnvs())
  const workbench = openWorkbench(files.path('home'))

  const comparison = await workbench.compare({ job: files.write('job.js', DOUBLE), repeats: 1 })
  expect(comparison.runs.map((run) => run.status)).toEqual(['ok', 'ok'])
  expect(comparison.warnings.join()).toContain('was not saved')

  await workbench.exportComparison({ id: comparison.id, path: files.path('kept.json') })
  expect(JSON.parse(readFileSync(files.path('kept.json'), 'utf8')).id).toBe(comparison.id)
})

test('one comparison runs at a time, and the next works after a cancel', async () => {
  const files = scratch()
  let printed = ''
  const workbench = openWorkbench(files.path('home'), (event) => {
    if (event.type === 'jobOutput') printed += event.text
  })
  const endless = files.write(
    'endless.js',
    "export const data = [1]; export function transform() { console.log('looping'); for (;;); }",
  )
  const request = { job: files.write('job.js', DOUBLE), repeats: 1 }

  const first = workbench.compare({ job: endless, budgetSeconds: 600 })
  await expect(workbench.compare(request)).rejects.toThrow('already running')
  await expect.poll(() => printed, { timeout: 60_000 }).toContain('looping')
  await workbench.cancel()

  expect((await first).runs[0]).toMatchObject({ status: 'stopped', progress: { cancelled: true } })
  expect((await workbench.compare(request)).verdicts[0].output).toBe('identical')
})
