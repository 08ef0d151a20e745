import { readdirSync, readFileSync, watch } from 'node:fs'
import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { expect, test } from 'vitest'
import type { Comparison } from '../../engine/model/comparison.ts'
import { seededRandom } from '../../engine/datasets/keys/random.ts'
import { call, launch } from '../e2e/desktop.ts'
import { type Cli, cli } from '../support/cli.ts'
import { needs } from '../support/needs.ts'
import { frozenExport, frozenPath, IN_DATABASE } from './frozen.ts'
import { expectToHold, placeHistory, saveAll, sized } from './saved.ts'

const KILLS = 50

function exported(it: Cli, comparison: Comparison): string {
  return it.write(`${comparison.id}.json`, JSON.stringify(comparison))
}

/** Leaves a killed process's log as it is, for the next process to find. */
function isSaved({ home }: Cli, id: string): boolean {
  const db = new Sqlite(join(home, 'history.sqlite'), { readonly: true })
  const row = db.prepare('SELECT 1 FROM comparisons WHERE id = ?').get(id)
  db.close()
  return row !== undefined
}

test(`a command that is killed at ${KILLS} moments around its save leaves it whole or absent`, async () => {
  const it = cli()
  const kept = [sized('earlier')]
  await saveAll(it.home, kept)
  const random = seededRandom(8, 0)
  const killed = { before: 0, after: 0 }
  // Counted from the command's first touch of the history. It closes in on the commit, however fast the machine is.
  let commitMs = 20
  for (let n = 0; n < KILLS; n++) {
    const comparison = sized(`killed-${n}`, 60)
    const { child, done } = it.start('import', exported(it, comparison))
    const watcher = watch(it.home, () => {
      watcher.close()
      setTimeout(() => child.kill('SIGKILL'), commitMs * (0.5 + random()))
    })
    const { stdout, stderr } = await done
    watcher.close()
    const hasLanded = isSaved(it, comparison.id)
    expect(stderr).not.toMatch(/damaged|not saved|Cannot/)
    if (stdout) expect(hasLanded).toBe(true)
    if (hasLanded) kept.push(comparison)
    if (child.signalCode === 'SIGKILL') killed[hasLanded ? 'after' : 'before']++
    commitMs *= hasLanded ? 0.85 : 1.2
  }
  expect(killed.before).toBeGreaterThan(4)
  expect(killed.after).toBeGreaterThan(4)
  expect(await it.run('history')).toMatchObject({ code: 0, stderr: '' })
  await expectToHold(it.home, kept)
}, 300_000)

test.for(['new', 'old', 'damaged'])(
  'the app and two commands write at once to a history that is %s, and the app is then killed as it saves',
  async (state, context) => {
    needs(context, 'display', 'electron')
    const it = cli()
    const kept = state === 'new' ? [] : IN_DATABASE.map(frozenExport)
    const { app, page, errors } = await launch(it.home)
    const bytes = readFileSync(frozenPath('history.sqlite'))
    if (state !== 'new') placeHistory(it.home, state === 'old' ? bytes : bytes.fill('?', 0, 100))
    const next = (): string => {
      kept.push(sized(`saved-${kept.length}`))
      return exported(it, kept.at(-1)!)
    }

    // All three wait at the lock, so that they meet the file at one moment.
    const gate = new Sqlite(join(it.home, 'history.lock')).exec('BEGIN EXCLUSIVE')
    setTimeout(() => gate.close(), 1000)
    let isWriting = true
    const commands = Promise.all(
      [0, 1].map(async () => [await it.run('import', next()), await it.run('import', next())]),
    ).finally(() => (isWriting = false))
    const said: unknown[] = []
    while (isWriting)
      said.push(await call(page, 'openExport', { path: next() }), await page.waitForTimeout(20))
    said.push(await commands)
    expect(JSON.stringify(said)).not.toMatch(/not saved|Cannot|"ok":false/)
    expect(JSON.stringify(said).match(/set aside/g) ?? []).toHaveLength(state === 'damaged' ? 1 : 0)
    expect(readdirSync(it.home).filter((name) => /^history\..+\.sqlite$/.test(name))).toHaveLength(
      state === 'new' ? 0 : 1,
    )
    expect(errors).toEqual([])

    const last = sized('last', 400)
    const main = app.process()
    const closed = app.waitForEvent('close')
    const watcher = watch(it.home, (_, name) => name === 'history.sqlite-wal' && main.kill('SIGKILL'))
    await call(page, 'openExport', { path: exported(it, last) }).catch(() => {})
    main.kill('SIGKILL')
    await closed
    watcher.close()
    await expectToHold(it.home, isSaved(it, last.id) ? [...kept, last] : kept)
  },
)
