// The fixture was written by the first release of the recording format, and must open in every later one.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { importLogs } from '../../../engine/commands/import-logs.ts'
import { root } from '../../../scripts/setup/root.js'
import { toSpeedscope } from '../../../src/workbench/exporters/speedscope.ts'
import { cli } from '../../support/cli.ts'

const PATH = join(root, 'test', 'fixtures', 'recording-1', 'lookup.partscope')

test('a released recording opens whole', async () => {
  const comparison = await importLogs([PATH], {})
  const [{ setups, stages, sources }] = comparison.runs
  expect([setups, stages[0].tasks.length]).toEqual([400, 2])
  const line = sources![0].source.split('\n').findIndex((text) => text.includes('sqlite3.connect')) + 1
  expect(comparison.findings).toContainEqual(
    expect.objectContaining({ code: 'setup-per-record', place: `lookup.py:${line}` }),
  )
  expect(JSON.parse(toSpeedscope(comparison)).shared.frames).toContainEqual(
    expect.objectContaining({ file: 'lookup.py', line: line + 1 }),
  )
})

const rewritten = (change: (text: string) => string) =>
  gzipSync(change(gunzipSync(readFileSync(PATH)).toString()))

test.for<[string, () => Buffer | string, string]>([
  ['cut short', () => readFileSync(PATH).subarray(0, -30), 'is cut short'],
  ['without its last line', () => rewritten((text) => text.replace(/.*\n$/, '')), 'is cut short'],
  ['foreign', () => 'a,b\n1,2\n', 'is not a Partscope recording'],
  ['newer', () => rewritten((text) => text.replace('"format":1', '"format":2')), 'a newer Partscope'],
  ['oversized', () => rewritten((text) => text.slice(0, 40) + ' '.repeat(70e6)), 'is too large'],
  ['damaged', () => rewritten((text) => text.replace('\n', '\n{oops\n')), 'damaged, at its line 2'],
])('a recording that is %s is refused', async ([, content, message]) => {
  const { run, write } = cli()
  expect(await run('import', write('a.partscope', content()))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  })
})

test('a comparison that is exported under the same extension opens as that comparison', async () => {
  const { run } = cli()
  const { id } = JSON.parse(
    (await run('import', PATH, '--json', '--no-save', '--report', 'sent.partscope')).stdout,
  )
  expect(JSON.parse((await run('import', 'sent.partscope', '--json')).stdout).id).toBe(id)
})
