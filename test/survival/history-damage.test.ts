import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { expect, test } from 'vitest'
import { seededRandom } from '../../engine/datasets/keys/random.ts'
import { Mended } from '../../src/workbench/history/damage.ts'
import { type Cli, cli } from '../support/cli.ts'
import { expectToHold, saveAll, sized, withHistory } from './saved.ts'

const PAGE = 4096
const SAVED = Array.from({ length: 8 }, (_, n) => sized(`saved-${n}`))

async function filled(): Promise<Cli & { file: string }> {
  const it = cli()
  await saveAll(it.home, SAVED)
  await withHistory(it.home, (history) => history.edit({ id: 'saved-1', name: 'mine', pinned: true }))
  return { ...it, file: join(it.home, 'history.sqlite') }
}

function execute(path: string, sql: string): void {
  new Sqlite(path).exec(sql).close()
}

function rewrite(path: string, change: (bytes: Buffer) => Buffer): void {
  writeFileSync(path, change(readFileSync(path)))
}

function asideIn(message: string): string {
  expect(message).toContain('The history was damaged')
  return /set aside as (.+\.sqlite)\./.exec(message)![1]
}

/** The file and its log, as a process leaves them that is killed after this statement. */
function killedAfter(path: string, sql: string): [Buffer, Buffer] {
  const db = new Sqlite(path).exec(sql)
  const [file, log] = [readFileSync(path), readFileSync(`${path}-wal`)]
  db.close()
  writeFileSync(path, file)
  writeFileSync(`${path}-wal`, log)
  return [file, log]
}

test.for<[string, (path: string) => void]>([
  ['a garbage first page', (path) => rewrite(path, (bytes) => bytes.fill('garbage', 0, PAGE))],
  ['a ruined index', (path) => rewrite(path, (bytes) => bytes.fill(255, 6 * PAGE, 7 * PAGE))],
  ['one bad row', (path) => execute(path, "UPDATE comparisons SET variants = '[' WHERE id = 'saved-1'")],
  ['a lost column', (path) => execute(path, 'ALTER TABLE comparisons RENAME deleted_at TO other')],
])('a history with %s is set aside as it is, and everything is carried over', async ([, damage]) => {
  const it = await filled()
  damage(it.file)
  const damaged = readFileSync(it.file)
  const { code, stdout, stderr } = await it.run('history', '--json')
  expect([code, stderr]).toEqual([0, expect.stringContaining('8 comparisons.')])
  expect(readFileSync(asideIn(stderr)).equals(damaged)).toBe(true)
  expect(JSON.parse(stdout)).toContainEqual(expect.objectContaining({ name: 'mine', pinned: true }))
  expect(stdout).not.toContain('importedFrom')
  await expectToHold(it.home, SAVED)
})

test('a history that is cut short keeps what lay before the cut, and takes the new comparison', async () => {
  const it = await filled()
  rewrite(it.file, (bytes) => bytes.subarray(0, -PAGE - 100))
  const { stderr } = await it.run('import', it.write('new.json', JSON.stringify(sized('new'))))
  expect(stderr).toContain('7 comparisons, and only the verdict of 1 more')
  expect((await it.run('export', 'saved-7', 'lost.json')).stderr).toContain('only its verdict is left')
  await withHistory(it.home, (history) => history.delete(['saved-7']))
  await expectToHold(it.home, [...SAVED.slice(0, 7), sized('new')])
})

test.for([0, 100])(
  'the log of a file that has only %i bytes of garbage is read, and set aside with it',
  async (length) => {
    const it = await filled()
    const [, log] = killedAfter(it.file, "UPDATE comparisons SET note = 'in the log'")
    writeFileSync(it.file, '?'.repeat(length))
    const { stdout, stderr } = await it.run('history', '--json')
    expect(readFileSync(`${asideIn(stderr)}-wal`).equals(log)).toBe(true)
    expect(stdout.match(/in the log/g)).toHaveLength(8)
  },
)

test('a process that has the history open follows it when another replaces it', async () => {
  const it = await filled()
  execute(it.file, "UPDATE comparisons SET created_at = 'never' WHERE id = 'saved-2'")
  await withHistory(it.home, async (history) => {
    await history.get('saved-0')
    const { stderr } = await it.run('history')
    // Windows moves no file that is open.
    if (process.platform === 'win32') return expect(stderr).toContain('Cannot use the history')
    asideIn(stderr)
    await history.save(sized('new'))
    await expectToHold(it.home, [...SAVED, sized('new')])
  })
})

test('whichever page is ruined, no comparison is misread and at most those on it are lost', async () => {
  const it = await filled()
  const sound = readFileSync(it.file)
  const losses = SAVED.map(() => 0)
  for (let seed = 0; seed < sound.length / PAGE; seed++) {
    const random = seededRandom(seed, 0)
    const bytes = Buffer.from(sound)
    const page = seed * PAGE
    for (let at = page; at < page + PAGE; at++) bytes[at] = random() * 256
    it.write(`${seed}/history.sqlite`, bytes)
    const read = await withHistory(it.path(String(seed)), async (history) => {
      await history.list().catch((error) => expect(error).toBeInstanceOf(Mended))
      const outcomes = []
      for (const { id } of SAVED)
        outcomes.push(
          await history
            .get(id)
            .catch(() => history.get(id))
            .catch((error: Error) => error.message),
        )
      return outcomes
    })
    for (const [n, outcome] of read.entries())
      expect(outcome, `seed ${seed}`).toEqual(
        typeof outcome === 'string' ? expect.stringContaining('only its verdict') : SAVED[n],
      )
    for (const [n, outcome] of read.entries()) if (typeof outcome === 'string') losses[n]++
  }
  // Each lies on three pages of its own, and starts on one that it shares.
  expect(losses).toEqual(SAVED.map(() => 4))
})

test.for(['closed', 'killed', 'cut short'])(
  'a newer history that was %s is refused, and not a byte changes',
  async (state) => {
    const it = await filled()
    ;(state === 'killed' ? killedAfter : execute)(it.file, 'PRAGMA user_version = 99')
    if (state === 'cut short') rewrite(it.file, (bytes) => bytes.subarray(0, 3 * PAGE))
    // The shared memory is only an index of the log.
    const contents = (): unknown =>
      readdirSync(it.home).flatMap((name) =>
        name.endsWith('-shm') ? [] : [name, readFileSync(join(it.home, name), 'base64')],
      )
    const before = contents()
    const refusal = `${it.file} was written by a newer Partscope`
    expect(await it.run('history')).toMatchObject({ code: 2, stderr: expect.stringContaining(refusal) })
    expect((await it.run('import', it.write('new.json', JSON.stringify(sized('new'))))).stderr).toContain(
      refusal,
    )
    expect(contents()).toEqual(before)
  },
)

test('a newer export is refused, and neither it nor the history changes', async () => {
  const it = await filled()
  const text = JSON.stringify({ ...sized('new'), format: 2, runs: 'of another shape' })
  const path = it.write('new.json', text)
  expect(await it.run('import', path)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('new.json was written by a newer Partscope'),
  })
  expect(readFileSync(path, 'utf8')).toBe(text)
  await expectToHold(it.home, SAVED)
})
