import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import Sqlite from 'better-sqlite3'
import { expect, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { describeComparison } from '../../src/cli/text/comparison-text.ts'
import { exporters } from '../../src/workbench/exporters/list.ts'
import { cli } from '../support/cli.ts'
import { frozenExport, frozenPath, IN_DATABASE, LATER_EXPORT } from './frozen.ts'
import { expectToHold, placeHistory, withHistory } from './saved.ts'

function contentOf(path: string): unknown {
  const db = new Sqlite(path)
  const rows = ['comparisons', 'documents'].map((table) =>
    db.prepare(`SELECT * FROM ${table} ORDER BY id`).all(),
  )
  const version = db.pragma('user_version', { simple: true })
  db.close()
  return { version, rows }
}

test('the first released database opens with every field, and is backed up once before it is migrated', async () => {
  const it = cli()
  const bytes = readFileSync(frozenPath('history.sqlite'))
  placeHistory(it.home, bytes)
  const frozen = IN_DATABASE.map(frozenExport)

  expect(JSON.parse((await it.run('history', '--json')).stdout)).toEqual(
    frozen.toReversed().map(({ id, createdAt, job, dataset, runs, summary }) => {
      const variants = runs.map(({ variant }) => variant)
      return { id, createdAt, job: job?.name, dataset: dataset?.name, variants, summary }
    }),
  )
  await expectToHold(it.home, frozen)
  expect(readdirSync(it.home).sort()).toEqual(['history.lock', 'history.schema-1.sqlite', 'history.sqlite'])
  expect(contentOf(join(it.home, 'history.schema-1.sqlite'))).toEqual(
    contentOf(it.write('was.sqlite', bytes)),
  )
})

test('a frozen database of schema 4 opens whole: tasks that are packed as columns, a recording, and a name, note and pin', async () => {
  const { home } = cli()
  const read = (name: string) => readFileSync(join(root, 'test', 'fixtures', 'history-4', name))
  const frozen = JSON.parse(gunzipSync(read('exports.json.gz')).toString())
  placeHistory(home, read('history.sqlite'))

  await expectToHold(home, frozen)
  await withHistory(home, async (history) => {
    const [{ id }] = frozen
    expect(JSON.parse(await history.getJson(id))).toEqual(frozen[0])
    expect(await history.entry(id)).toMatchObject({ name: 'Many tasks', note: 'Zürich, 東京', pinned: true })
  })
})

test.for([...IN_DATABASE, LATER_EXPORT])(
  'the frozen %s opens with every field, and exports',
  async (name) => {
    const frozen = frozenExport(name)
    const { stdout } = await cli().run('import', frozenPath(name), '--json', '--with-samples')
    expect(JSON.parse(stdout)).toEqual(frozen)
    expect(describeComparison(frozen)).toContain(frozen.summary)
    for (const { render } of exporters.filter(({ needsProfile }) => !needsProfile))
      expect(await render(frozen, root)).toContain(frozen.runs[0].variant)
  },
)
