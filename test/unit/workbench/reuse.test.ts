import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, truncateSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { forkRuntime } from '../../../engine/processes/fork-runtime.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { root } from '../../../scripts/setup/root.js'
import { withoutSamples } from '../../../src/workbench/exporters/samples.ts'
import { createWorkbench } from '../../../src/workbench/workbench.ts'
import { cli } from '../../support/cli.ts'
import { scratch } from '../../support/scratch.ts'
import { aComparison } from './comparison.ts'

const QUICK = { repeats: 1, workers: 1, partitions: 2 }
const SETTINGS = { ...QUICK, budgetSeconds: 30 }

function setUp() {
  const files = scratch()
  const workbench = createWorkbench(forkRuntime(root, files.path('home')), () => {})
  onTestFinished(() => workbench.close())
  const open = (document: object): Promise<Comparison> =>
    workbench.openExport({ path: files.write('sent.json', JSON.stringify(document)) })
  return { files, workbench, open }
}

test('an entry runs again as it was, after its file has changed and after it has gone', async () => {
  const { files, workbench } = setUp()
  files.write('jobs/word.ts', "export const word: string = 'neighbour'")
  files.write('jobs/rows.csv', 'n\n1\n2\n')
  const real = files.write(
    'jobs/job.ts',
    `import { word } from './word.ts'
    export const data = './rows.csv'
    export function transform() { throw new Error(word + ' in ' + import.meta.dirname) }`,
  )
  symlinkSync(files.path('jobs'), files.path('link'), 'junction')
  const first = await workbench.compare({ job: files.path('link', 'job.ts'), variants: ['map'], ...QUICK })
  const error = { message: expect.stringContaining(`neighbour in ${files.path('jobs')}`), place: 'job.ts:3' }

  files.write('jobs/job.ts', 'not even TypeScript')
  const changed = await workbench.rerun({ id: first.id })
  expect(changed).toMatchObject({ job: first.job, settings: first.settings, runs: [{ error }], warnings: [] })

  rmSync(real)
  files.write('jobs/rows.csv', 'n\n1\n2\n3\n')
  const gone = await workbench.rerun({ id: first.id })
  expect(gone.runs).toMatchObject([{ error }])
  expect(gone.warnings.join()).toMatch(/data has changed.*3 records.*2 records/)
  expect(readdirSync(files.path('jobs')).sort()).toEqual(['rows.csv', 'word.ts'])

  rmSync(files.path('jobs', 'rows.csv'))
  await expect(workbench.rerun({ id: first.id })).rejects.toThrow('there is no dataset at')
})

test('an edited example that was never saved runs again once its draft is discarded', async () => {
  const { workbench } = setUp()
  const text = `import * as seeded from './seeded.ts'
    export const data = [1, 2, 3]
    export const transform = (n: number) => n + Object.keys(seeded).length`
  const job = await workbench.stageDraft({ id: 'job-1', name: 'copy.ts', text })
  const first = await workbench.compare({ job, variants: ['map'], ...QUICK })
  await workbench.dropDraft({ id: 'job-1' })
  expect((await workbench.rerun({ id: first.id })).runs).toMatchObject([
    { status: 'ok', records: { out: 3 }, fingerprint: first.runs[0].fingerprint },
  ])
})

test('a sweep runs again over the same settings', async () => {
  const { files, workbench } = setUp()
  const job = files.write('job.js', 'export const data = [1, 2, 3]\nexport const transform = (n) => n')
  const { id } = await workbench.sweep({ job, variants: ['map'], ...QUICK, over: { partitions: [1, 3] } })
  expect((await workbench.rerun({ id })).sweep?.points).toMatchObject([{ partitions: 1 }, { partitions: 3 }])
})

test('logs and changed scripts are refused, and an export cannot bring Spark settings of its own', async () => {
  const { files, workbench, open } = setUp()
  const planOf = async (changes: Partial<Comparison>) =>
    workbench.planRerun({ id: (await open(aComparison(changes))).id })
  await expect(planOf({ job: undefined })).rejects.toThrow('event log')
  const script = { name: 'a.py', path: files.write('a.py', 'new'), source: 'old' }
  await expect(planOf({ job: undefined, scripts: [script] })).rejects.toThrow('has changed or gone')
  const conf = { 'spark.pyspark.python': 'other-program', 'spark.task.cpus': '2' }
  const { settings } = await planOf({ job: script, settings: { ...SETTINGS, conf } })
  expect(settings).toContain('Spark settings: spark.task.cpus=2')
})

test("the command line runs an export's code only after showing it and being told yes", async () => {
  const it = cli()
  const source = `import { writeFileSync } from 'node:fs'
    writeFileSync(${JSON.stringify(it.path('ran'))}, '')
    export const data = [1]; export const transform = (n) => n`
  const job = { name: 'job.ts', path: it.path('nowhere', 'job.ts'), source }
  const [run] = aComparison().runs
  it.write(
    'sent.json',
    JSON.stringify(aComparison({ job, settings: SETTINGS, runs: [run, { ...run, variant: 'map (2)' }] })),
  )
  expect(JSON.parse((await it.run('import', 'sent.json', '--json')).stdout).id).toBe('aaaa1111')

  const asked = await it.run('history', 'rerun', 'aaaa')
  expect(asked).toMatchObject({ code: 2, stderr: expect.stringContaining(source) })
  expect(existsSync(it.path('ran'))).toBe(false)
  const again = JSON.parse((await it.run('history', 'rerun', 'aaaa', '--yes', '--json')).stdout) as Comparison
  expect(again.runs).toMatchObject([{ status: 'ok' }, { variant: 'map (2)', status: 'ok' }])

  await it.run('history', 'edit', 'aaaa', '--name', 'From Ada')
  expect(JSON.parse((await it.run('history', '--search', 'ada', '--json')).stdout)).toMatchObject([
    { id: 'aaaa1111' },
  ])
  expect((await it.run('history', 'compare', 'aaaa:map', `${again.id}:map`)).stdout).toContain(
    'map (From Ada)',
  )
})

test('an export is saved once, and never in place of another comparison with its id', async () => {
  const { workbench, open } = setUp()
  const impostor = aComparison({ summary: 'Something else.' })
  for (const document of [aComparison(), impostor, aComparison(), impostor]) await open(document)
  expect(await workbench.listHistory()).toHaveLength(2)
  expect((await workbench.getComparison({ id: 'aaaa1111' })).parsed()).toEqual(aComparison())

  await open(withoutSamples(aComparison()))
  expect((await workbench.getComparison({ id: 'aaaa1111' })).parsed()).toEqual(aComparison())

  await workbench.deleteEntries({ ids: ['aaaa1111'] })
  await open(aComparison())
  expect(await workbench.listHistory()).toHaveLength(2)
  await expect(workbench.rerun({ id: 'aaaa1111' })).rejects.toThrow('cannot be run again')
})

const task = { partition: 1e15, worker: '0', status: 'ok', startMs: 0, endMs: 1, runMs: 1 }
const withRun = (changes: object) => ({ runs: [{ variant: 'map', status: 'ok', stages: [], ...changes }] })

test.for<[object, string]>([
  [{ format: 2 }, 'newer Partscope'],
  [{ format: undefined }, 'not a Partscope export'],
  [{ runs: [] }, 'at runs (it is empty)'],
  [{ createdAt: 'yesterday' }, 'at createdAt'],
  [withRun({ wallMs: { median: -1, samples: [1] } }), 'at runs.0.wallMs.median'],
  [withRun({ stages: [{ id: 0, attempt: 0, tasks: [task] }] }), 'at runs.0.stages.0.tasks.0.partition'],
  [withRun({ plan: { steps: [], edges: [{ from: 0, to: 0, kind: 'narrow' }] } }), 'at runs.0.plan.edges'],
])('an export with %j is refused and left as it was', async ([changes, reason]) => {
  const { files, workbench, open } = setUp()
  const document = { ...aComparison(), ...changes }
  await expect(open(document)).rejects.toThrow(reason)
  expect(readFileSync(files.path('sent.json'), 'utf8')).toBe(JSON.stringify(document))
  expect(await workbench.listHistory()).toEqual([])
})

test('an export is told from a dataset by its first bytes, and has a size limit', async () => {
  const { files, workbench } = setUp()
  const path = files.write('a.txt', `\ufeff${JSON.stringify(aComparison(), null, 2)}`)
  expect(await workbench.isExport({ path })).toBe(true)
  expect(await workbench.isExport({ path: files.write('b.json', '{"format":1,"id":"x","price":3}') })).toBe(
    false,
  )
  expect(await workbench.isExport({ path: files.folder })).toBe(false)
  truncateSync(path, 257 * 1024 * 1024)
  await expect(workbench.openExport({ path })).rejects.toThrow('over 256 MB')
})
