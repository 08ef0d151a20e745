import * as fs from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { forkRuntime } from '../../../engine/processes/fork-runtime.ts'
import { root } from '../../../scripts/setup/root.js'
import { TEMPLATES } from '../../../src/renderer/editor/templates.ts'
import { createWorkbench } from '../../../src/workbench/workbench.ts'
import { scratch } from '../../support/scratch.ts'
import { needs } from '../../support/needs.ts'

beforeEach((context) => needs(context, 'posix'))

function setUp() {
  const files = scratch()
  const workbench = createWorkbench(forkRuntime(root, files.path('home')), () => {})
  onTestFinished(() => workbench.close())
  const edited = async (path: string, edit: (text: string) => string) => {
    const { name, text, version } = await workbench.readJobFile({ path })
    return { id: 'a', name, path, version, text: edit(text) }
  }
  return { files, workbench, edited }
}

test.each([
  ['UTF-8', 'utf8', '// é\nold\n', '// é\nnew\nline\n'],
  ['a BOM and CRLF', 'utf8', '\uFEFF// é\r\nold\r\n', '\uFEFF// é\r\nnew\r\nline\r\n'],
  ['UTF-16', 'utf16le', '\uFEFF// é\r\nold', '\uFEFF// é\r\nnew\r\nline'],
  ['Latin-1', 'latin1', '// é\nold\n', '// é\nnew\nline\n'],
  ['mixed line ends', 'utf8', '// é\nb\r\nold\r\nc\r\nd\n', '// é\nb\r\nnew\r\nline\r\nc\r\nd\n'],
] as const)('saving keeps %s', async (_, encoding, before, after) => {
  const { files, workbench, edited } = setUp()
  const path = files.write('job.ts', Buffer.from(before, encoding))
  const draft = await edited(path, (text) => text.replace('old', 'new\nline'))
  expect(draft.text).toMatch(/^\/\/ é\n[^\r]*$/)
  await workbench.saveJobFile({ draft })
  expect(fs.readFileSync(path)).toEqual(Buffer.from(after, encoding))
})

test('saving goes through a link, keeps the mode and leaves nothing behind', async () => {
  const { files, workbench, edited } = setUp()
  const [real, link] = [files.write('real/job.py', 'a = 1\n'), files.path('job.py')]
  fs.chmodSync(real, 0o751)
  fs.symlinkSync(real, link)
  await workbench.saveJobFile({ draft: await edited(link, () => 'a = 2\n') })
  expect(fs.readFileSync(real, 'utf8')).toBe('a = 2\n')
  expect(fs.statSync(real).mode & 0o777).toBe(0o751)
  expect(fs.readdirSync(files.path('real'))).toEqual(['job.py'])
})

test('a save that would lose something is refused', async () => {
  const { files, workbench, edited } = setUp()
  const path = files.write('job.ts', Buffer.from('// é', 'latin1'))
  const draft = await edited(path, (text) => `${text}\n// 日`)
  await expect(workbench.saveJobFile({ draft })).rejects.toThrow('no "日" (line 2)')
  await expect(workbench.saveJobFile({ draft, as: files.path('rows.csv') })).rejects.toThrow(
    'end in .ts or .js',
  )

  files.write('job.ts', '// theirs')
  expect(await workbench.saveJobFile({ draft })).toBeNull()
  expect(fs.readFileSync(path, 'utf8')).toBe('// theirs')
  fs.rmSync(path)
  expect(await workbench.saveJobFile({ draft })).toBeNull()
  expect(await workbench.jobFileVersion({ path })).toBeNull()
})

test('an example is never overwritten, and its copy gets the file that it imports', async () => {
  const { files, workbench, edited } = setUp()
  const draft = await edited(join(root, 'resources/examples/totals-by-key.ts'), (text) => text)
  await expect(workbench.saveJobFile({ draft })).rejects.toThrow('never overwritten')
  const saved = await workbench.saveJobFile({ draft, as: files.path('mine.ts') })
  expect(saved?.note).toContain('seeded.ts')
  expect(fs.readFileSync(files.path('seeded.ts'))).toEqual(
    fs.readFileSync(join(root, 'resources/examples/seeded.ts')),
  )

  const own = files.write('other/seeded.ts', '// mine')
  await workbench.saveJobFile({ draft, as: files.path('other/mine.ts') })
  expect(fs.readFileSync(own, 'utf8')).toBe('// mine')
})

test('a damaged draft is named, and does not hide the others', async () => {
  const { files, workbench } = setUp()
  const draft = { id: 'a', name: 'job.ts', text: '// kept' }
  await workbench.keepDraft(draft)
  await workbench.keepDraft({ ...draft, id: 'b' })
  await workbench.dropDraft({ id: 'b' })
  const damaged = files.write('home/drafts/c.json', '{"id":')
  expect(await workbench.listDrafts()).toEqual({ drafts: [draft], unreadable: [damaged] })
})

test.each([
  ['job.ts', 'const a = 1\nconst é = "日本" oops\n', { line: 2, column: 15, length: 4 }],
  ['job.py', 'a = 1\ndef transform(row)\n\n    return row\n', { line: 2 }],
  ['job.py', 'a = 1\nb = 2 +\n\n', { line: 2 }],
  ['job.py', 'def f():\n    yield\nb = 1.\nc = "open\n', { line: 4, column: 4 }],
])('a syntax error in %s is found on its line', async (name, text, place) => {
  const { problems } = await setUp().workbench.outlineDraft({ id: 'a', name, text })
  expect(problems).toMatchObject([place])
})

test('the TypeScript templates run, and their variants agree', async () => {
  const { workbench } = setUp()
  const counts = []
  for (const { name, text } of TEMPLATES.filter(({ language }) => language === 'TypeScript')) {
    const job = await workbench.stageDraft({ id: 'a', name, text })
    const { runs, verdicts } = await workbench.compare({ job, workers: 1, repeats: 1, save: false })
    expect(verdicts).toMatchObject([{ output: 'identical' }])
    counts.push(runs.map(({ variant, records }) => `${variant} ${records?.out}`))
  }
  expect(counts).toEqual([
    ['map 2000', 'mapPartitions 2000'],
    ['grouped 4', 'reduced 4'],
  ])
})

test('the Python templates offer their variants, or are a script', async () => {
  const { workbench } = setUp()
  const offered = []
  for (const { name, text } of TEMPLATES.filter(({ language }) => language === 'Python')) {
    const { outline, problems } = await workbench.outlineDraft({ id: 'a', name, text })
    expect(problems).toEqual([])
    offered.push(
      outline.isScript ?? outline.variants?.filter(({ byDefault }) => byDefault).map(({ name }) => name),
    )
  }
  expect(offered).toEqual([['map', 'mapPartitions'], ['grouped', 'reduced'], true])
})
