import { existsSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { outlineJob } from '../../../engine/commands/outline.ts'
import { InputError } from '../../../engine/model/errors.ts'
import { job } from '../../support/jobs.ts'

test('a job imports its neighbours, installed packages and the app’s better-sqlite3, and knows its own folder', async () => {
  const it = job(`
    import Database from 'better-sqlite3'
    import { readFileSync } from 'node:fs'
    import { rate } from './lib/rate.js'
    import shout from 'shout'
    import { whisper } from 'whisper'
    export const data = './my data/ä.csv'
    const unit = readFileSync(new URL('./unit.txt', import.meta.url), 'utf8')
    export const setup = () => new Database(':memory:')
    export const transform = (row, db) => [shout(row.name), whisper(row.name), db.prepare('SELECT ? * ?').pluck().get(row.n, rate), unit]`)
  it.write(
    'lib/rate.ts',
    `import { readFileSync } from 'fs'\nexport const rate: number = +readFileSync(import.meta.dirname + '/rate.txt', 'utf8')`,
  )
  it.write('lib/rate.txt', '3')
  it.write('unit.txt', 'kg')
  it.write('my data/ä.csv', 'name,n\nAda,2\n')
  it.write('node_modules/shout/index.js', 'module.exports = (text) => text.toUpperCase()')
  it.write('node_modules/whisper/package.json', '{ "type": "module", "exports": { "import": "./w.js" } }')
  it.write('node_modules/whisper/w.js', 'export const whisper = (text) => text.toLowerCase()')
  expect(await it.output('mapPartitions')).toEqual([['ADA', 'ada', 6, 'kg']])
})

test('`data` and the hooks run once for a whole comparison, and their folder is removed', async () => {
  const it = job(`
    import { appendFileSync } from 'node:fs'
    const log = (text) => appendFileSync(import.meta.dirname + '/log', text + '\\n')
    export async function* data() { log('data'); yield 1 }
    export function beforeAll(folder) { log(folder); return { add: 2 } }
    export function afterAll({ add }) { log('after ' + add) }
    export const setup = ({ add }) => add
    export function transform(x, add) { if (x + add !== 3) throw new Error('not prepared') }`)
  const { runs } = await it.compare({ repeats: 2 })
  const [data, folder, ...rest] = readFileSync(it.path('log'), 'utf8').trim().split('\n')
  expect([runs.map(({ status }) => status), data, rest]).toEqual([['ok', 'ok'], 'data', ['after 2']])
  expect(existsSync(folder)).toBe(false)
})

test('`run` runs the job exactly once', async () => {
  const it = job(`
    import { appendFileSync } from 'node:fs'
    export const data = [...'abc']
    export const transform = (x) => appendFileSync(import.meta.dirname + '/log', x)`)
  await it.output('map', { workers: 1 })
  expect(readFileSync(it.path('log'), 'utf8')).toBe('abc')
})

test.for([
  ['export const a = 1\nexport const b = (', /^job\.ts:2: /],
  ['export const data = [1]\nthrow new Error("no config")', /Loading job\.ts failed at job\.ts:2: no config/],
  ['import x from "nowhere"\nexport const transform = x', /job\.ts:1: Cannot find the package "nowhere"/],
  ['export const data = [1]', /must export `transform` or `variants`/],
  ['export const transform = (x) => x', /exports no `data`/],
  ['export const data = 5; export const transform = (x) => x', /`data` must be a path, an array/],
  [
    'export const heapLimitMb = "64"; export const transform = (x) => x',
    /`heapLimitMb` must be a whole number/,
  ],
  ['export const compare = "map"; export const transform = (x) => x', /`compare` must be an array/],
  ['export const compare = []; export const transform = (x) => x', /`compare` must be an array/],
  ['export const compare = ["map", "map"]; export const transform = (x) => x', /names each variant once/],
  [
    'export const compare = ["builtin"]; export const transform = (x) => x',
    /`compare`: job\.ts has no variant "builtin": that needs a `sql` export/,
  ],
  ['export const partitions = 0; export const transform = (x) => x', /`partitions` must be a whole number/],
  [
    'export const transform = (x) => x\nexport function data() {\nthrow new Error("gone") }',
    /job\.ts:3: gone/,
  ],
] as const)('a job that cannot be used says why: %s', async ([source, message]) => {
  const error = await job(source)
    .compare()
    .catch((error) => error)
  expect(error).toBeInstanceOf(InputError)
  expect(error.message).toMatch(message)
})

test('an outline shows a job’s variants and data without running it', async () => {
  const it = job(`
    import { writeFileSync } from 'node:fs'
    writeFileSync(import.meta.dirname + '/ran', '')
    export const data = './orders.csv', partitions: number = 3
    export const variants = { a: (rdd) => rdd, 'b c'(rdd) { return rdd } } satisfies object`)
  expect(await outlineJob(it.path('job.ts'))).toMatchObject({
    variants: [
      { name: 'a', byDefault: true },
      { name: 'b c', byDefault: true },
    ],
    partitions: 3,
    dataPath: it.path('orders.csv'),
  })
  expect(existsSync(it.path('ran'))).toBe(false)
})

const CHOOSY = `
  export const data = [1], heapLimitMb = 64, compare = ['map-shared', 'mine'] as const
  export const transform = (x) => x
  export const variants = { other: (rdd) => rdd, mine: (rdd) => rdd }`

test('a job chooses its variants and heap limit, and a request overrides both', async () => {
  const it = job(CHOOSY)
  const chosen = async (request = {}) => {
    const { runs, settings } = await it.compare(request)
    return [runs.map(({ variant }) => variant), settings?.heapLimitMb]
  }
  expect(await chosen()).toEqual([['map-shared', 'mine'], 64])
  expect(await chosen({ variants: ['other'], heapLimitMb: 128 })).toEqual([['other'], 128])
})

test('an outline puts the variants of `compare` first, and offers the others unticked', async () => {
  const { variants = [], heapLimitMb } = await outlineJob(job(CHOOSY).path('job.ts'))
  expect(heapLimitMb).toBe(64)
  expect(variants.map(({ name, byDefault }) => (byDefault ? `+${name}` : name))).toEqual([
    '+map-shared',
    '+mine',
    'other',
    'map',
    'mapPartitions',
    'mapPartitions-list',
  ])
})

test.for(['["map"].concat("map-shared")', '["nope"]'])(
  'an outline does not guess at compare = %s',
  async (list) => {
    const it = job(`export const compare = ${list}, transform = (x) => x`)
    expect((await outlineJob(it.path('job.ts'))).variants).toBeUndefined()
  },
)
