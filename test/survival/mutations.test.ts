// PARTSCOPE_SEEDS=20000 tries more seeds than the suite has time for.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { MB } from '../../engine/model/units.ts'
import { readLogs } from '../../engine/recordings/event-log/read-logs.ts'
import { cli, parseJsonLines } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'
import { END, lines, stage } from '../unit/event-logs/events.ts'
import { frozenExport } from './frozen.ts'
import { PACKINGS } from './packings.ts'

const SEEDS = Number(process.env.PARTSCOPE_SEEDS ?? 200)
/** Far beyond any sound run: it is there to end an endless loop. */
const PATIENCE_MS = 60_000 + 200 * SEEDS
const MAX_BYTES = 768 * MB

test.for(Object.entries(PACKINGS))(
  'the %s that is mutated below is sound to begin with',
  async ([, pack]) => {
    const runMs = Array.from({ length: 20 }, (_, n) => 100 + n)
    const path = scratch().write('log', pack(Buffer.from(lines([...stage(0, ['map'], runMs), END]))))
    const [{ run, warnings }] = await readLogs(path)
    expect([run.stages[0].tasks.map((task) => task.runMs), warnings]).toEqual([runMs, []])
  },
)

test.for(['codecs', 'events', 'csv', 'exports'])(
  'every mutation of %s is read, or refused by name, in bounded time and memory',
  { timeout: 2 * PATIENCE_MS },
  (reader) => {
    const { folder, path } = scratch()
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [
        '--max-old-space-size=256',
        join(import.meta.dirname, 'feed-reader.ts'),
        reader,
        folder,
        String(SEEDS),
      ],
      { encoding: 'utf8', timeout: PATIENCE_MS, killSignal: 'SIGKILL', maxBuffer: 256 * MB },
    )
    expect(status, `seed ${readFileSync(path('seed'))}: ${stderr}`).toBe(0)
    const results = parseJsonLines(stdout) as { outcome: string; peakBytes: number }[]
    expect(results.filter(({ outcome }) => outcome !== 'read' && outcome !== 'refused')).toEqual([])
    expect(new Set(results.map(({ outcome }) => outcome)).size).toBe(2)
    expect(results.find(({ peakBytes }) => peakBytes > MAX_BYTES)).toBeUndefined()
  },
)

test('a zip whose bytes unpack to others than were packed is refused', async () => {
  const zip = PACKINGS.zip(Buffer.from(lines([END])))
  zip[zip.indexOf('PK\x01\x02') + 16] ^= 1
  await expect(readLogs(scratch().write('logs.zip', zip))).rejects.toThrow(/^logs\.zip: .*checksum is wrong/)
})

test('an export is the same in UTF-16 of either order and in another time zone, and is refused in a code page', async () => {
  const it = cli()
  const comparison = {
    ...frozenExport('ordinary.json'),
    summary: 'Zürich is faster.',
    createdAt: '2026-01-31T12:00:00.000Z',
  }
  const text = JSON.stringify({ ...comparison, createdAt: '2026-01-31T17:30:00+05:30' }, null, 2)
  const saved = (encoding: string, addBOM: boolean): string =>
    it.write(`${encoding}.txt`, iconv.encode(text, encoding, { addBOM }))
  for (const path of [saved('utf8', true), saved('utf16be', true), saved('utf16le', false)])
    expect(JSON.parse((await it.run('import', path, '--json', '--with-samples')).stdout)).toEqual(comparison)
  expect((await it.run('import', saved('win1252', false))).stderr).toContain('Save it as UTF-8')
})
