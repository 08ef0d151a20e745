// node feed-reader.ts READER FOLDER SEEDS prints a line of JSON for each seed. FOLDER keeps the last file and its seed.
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import iconv from 'iconv-lite'
import { loadDataset } from '../../engine/datasets/load.ts'
import { openRows } from '../../engine/datasets/row-reader.ts'
import { forkRuntime } from '../../engine/processes/fork-runtime.ts'
import { importLogs } from '../../engine/commands/import-logs.ts'
import type { Comparison } from '../../engine/model/comparison.ts'
import { InputError } from '../../engine/model/errors.ts'
import { seededRandom } from '../../engine/datasets/keys/random.ts'
import { root } from '../../scripts/setup/root.js'
import { describeComparison } from '../../src/cli/text/comparison-text.ts'
import { exporters } from '../../src/workbench/exporters/list.ts'
import { parseComparison } from '../../src/workbench/history/document.ts'
import { openExport } from '../../src/workbench/history/open-export.ts'
import { faultOf } from '../../src/workbench/history/plausible.ts'
import { Session } from '../../src/workbench/session.ts'
import { END, lines, stage } from '../unit/event-logs/events.ts'
import { frozenExport, IN_DATABASE, LATER_EXPORT } from './frozen.ts'
import { mutatedBytes, mutatedValue, pick, type Random } from './mutators.ts'
import { PACKINGS } from './packings.ts'

const [reader, folder, seeds] = process.argv.slice(2)
const NAME = 'mutated'
const session = new Session(forkRuntime(root, join(folder, 'home')), () => {})

const SMALL_LOG = Buffer.from(
  lines([...stage(0, ['map'], [5, 6, 7, 8, 9, 10]), ...stage(1, ['filter'], [9, 80]), END]),
)
const PACKED = Object.values(PACKINGS).map((pack) => pack(SMALL_LOG))
const REAL_LOG = join(root, 'resources/examples/typed-dataset/map.gz')
const UNREAD = /^(Accumulables|Task Executor Metrics|Storage Level|Push Based Shuffle|metrics)$|Properties$/
const EVENTS: object[] = gunzipSync(readFileSync(REAL_LOG))
  .toString()
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line, (key, value) => (UNREAD.test(key) ? undefined : value)))
const EXPORTS = [...IN_DATABASE, LATER_EXPORT].map(frozenExport)
const ROWS = [
  ['id', 'name', 'price', 'day', 'paid'],
  ...Array.from({ length: 12 }, (_, n) => [
    n,
    pick(['Zoë', '"a, ""b""\nc"', '', 'Müller'], () => (n % 4) / 4),
    `${n}.50`,
    `2026-01-${10 + n}`,
    n % 2 === 0,
  ]),
]

function table(random: Random): Buffer {
  const [delimiter, lineEnd] = [pick([...',;\t|'], random), pick(['\n', '\r\n', '\r'], random)]
  const text =
    pick(['', '', 'Orders\n\n', `sep=${delimiter}\n`], random) +
    ROWS.map((row) => row.join(delimiter) + lineEnd).join('')
  const bytes = iconv.encode(
    text,
    pick(['utf8', 'utf8', 'utf16le', 'utf16be', 'utf32le', 'win1252', 'shiftjis'], random),
    { addBOM: random() < 0.5 },
  )
  return random() < 0.1 ? mutatedBytes(gzipSync(bytes), random) : mutatedBytes(bytes, random)
}

/** All that is done with a comparison once it is accepted. Nothing here may refuse it. */
async function use(comparison: Comparison): Promise<void> {
  try {
    describeComparison(comparison)
    for (const { render, needsProfile } of exporters)
      if (!needsProfile || comparison.runs.some(({ profile }) => profile)) await render(comparison, root)
    const fault = faultOf(parseComparison(JSON.stringify(comparison), 'Its export'))
    if (fault) throw new Error(`its export would be refused at ${fault.join(': ')}`)
  } catch (cause) {
    throw new Error(`accepted, and then: ${(cause as Error).stack}`, { cause })
  }
}

const READERS: Record<
  string,
  { make(random: Random): Buffer | string; read(path: string): Promise<unknown> }
> = {
  codecs: {
    make: (random) => mutatedBytes(pick(PACKED, random), random),
    read: async (path) => use(await importLogs([path])),
  },
  events: {
    make: (random) =>
      random() < 0.2 ? mutatedBytes(SMALL_LOG, random) : lines(mutatedValue(EVENTS, random)),
    read: async (path) => use(await importLogs([REAL_LOG, path])),
  },
  csv: {
    make: table,
    async read(path) {
      const cacheFolder = join(folder, 'cache')
      rmSync(cacheFolder, { recursive: true, force: true })
      const dataset = await loadDataset(path, { cacheFolder })
      const rows = openRows(dataset)
      for (let start = 0, count; start < dataset.rows; start += count) {
        count = rows.load(start, dataset.rows)
        for (let n = 0; n < count; n++) rows.row(n)
      }
      rows.close()
    },
  },
  exports: {
    make(random) {
      const sound = pick(EXPORTS, random)
      if (random() < 0.8) return JSON.stringify(mutatedValue(sound, random))
      return mutatedBytes(Buffer.from(JSON.stringify(sound), pick(['utf8', 'utf16le'], random)), random)
    },
    async read(path) {
      const comparison = await openExport(path, true, session)
      if (!(await session.history.entry(comparison.id))) throw new Error(comparison.warnings.join())
      await use(comparison)
    },
  },
}

const path = join(folder, reader === 'csv' ? `${NAME}.csv` : NAME)
for (let seed = 0; seed < Number(seeds); seed++) {
  writeFileSync(path, READERS[reader].make(seededRandom(seed, 0)))
  writeFileSync(join(folder, 'seed'), String(seed))
  const before = process.cpuUsage()
  const outcome = await READERS[reader].read(path).then(
    () => 'read',
    (error: Error) => (error instanceof InputError && error.message.includes(NAME) ? 'refused' : error.stack),
  )
  const { user, system } = process.cpuUsage(before)
  const line = {
    seed,
    outcome,
    cpuMs: (user + system) / 1000,
    peakBytes: process.resourceUsage().maxRSS * 1024,
  }
  console.log(JSON.stringify(line))
}
session.history.close()
