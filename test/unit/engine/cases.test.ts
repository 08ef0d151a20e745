// Jobs that Partscope once got wrong. The first line of each file gives the right answer.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { sweep } from '../../../engine/commands/sweep.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { MB } from '../../../engine/model/units.ts'
import { job, type Request } from '../../support/jobs.ts'

const FOLDER = join(import.meta.dirname, '../../fixtures/cases/threads')
const PLACES = `name,latitude\n${Array.from({ length: 3000 }, (_, n) => `p${n},${n / 7}`).join('\n')}\n`

type Result = Awaited<ReturnType<ReturnType<typeof job>['compare']>>

/** Those that rest on how few records the cases have, or on a busy machine, are left out. */
const faults = ({ findings }: Comparison): string[] =>
  findings
    .filter(({ code }) => !['idle-workers', 'no-gain', 'gc-pressure', 'skew'].includes(code))
    .map(({ code, variant }) => `${code} ${variant}`)
    .sort()

const nothing = (result: Result) =>
  expect([result.runs.map(({ error }) => error).filter(Boolean), faults(result)]).toEqual([[], []])

const RIGHT: Record<string, (result: Result) => void> = {
  'batches-are-bounded': nothing,
  'batching-loop': nothing,
  'joined-values': nothing,
  'rows-not-read': nothing,
  'touched-after-close': nothing,
  'broadcast-heap'({ runs, findings }) {
    expect(
      runs.map(({ error, peakLiveHeapBytes }) => [error?.kind, Math.round(peakLiveHeapBytes! / MB / 10)]),
    ).toEqual(Array(2).fill(['heap-limit', 10]))
    expect(findings[0].code).toBe('task-failures')
  },
  'commonjs-named-import': ({ runs }) => expect(runs[0].preview).toEqual(['[[1,2],[3]]']),
  'error-in-a-batch': ({ runs: [{ error }] }) =>
    expect([error?.place, error?.recordIndex, error?.record]).toEqual(['job.ts:4', undefined, undefined]),
  'free-setup'(result) {
    expect(faults(result)).toEqual(['setup-per-record map'])
    expect(result.findings.find(({ code }) => code === 'setup-per-record')).toMatchObject({
      severity: 'note',
      message: expect.stringContaining('map is fine here'),
    })
  },
  'iterator-read-twice': ({ findings }) =>
    expect(findings.filter(({ code }) => code === 'iterator-reused').map(({ place }) => place)).toEqual(
      [5, 6, 7, 8].map((line) => `job.ts:${line}`),
    ),
  'leak-backwards'(result) {
    expect(faults(result)).toEqual(['resource-leak closesOneTwice'])
    expect(result.run.closesOneTwice.sites).toMatchObject([
      { place: 'job.ts:10', calls: 4, closed: 2, leaked: 2 },
    ])
  },
  'module-cache'({ runs }) {
    // A hundred records of 1 ms for each of two workers.
    expect(Math.min(...runs[1].wallMs!.samples)).toBeGreaterThanOrEqual(100)
    expect(runs.map(({ setups }) => setups)).toEqual([2, 2])
  },
  'module-singleton'({ runs }) {
    expect(Math.min(...runs[1].wallMs!.samples)).toBeGreaterThanOrEqual(100)
    expect(runs.map(({ setups }) => setups)).toEqual([2, 2])
  },
  'private-fields': ({ verdicts }) => expect(verdicts[0].output).toBe('different'),
  'random-output'(result) {
    expect([faults(result), result.verdicts[0].output]).toEqual([
      ['not-repeatable map', 'not-repeatable mapPartitions'],
      'unknown',
    ])
    expect(result.runs[0].varies?.fields.toSorted()).toEqual(['at', 'id'])
  },
  'reduce-empty-partition'(result) {
    expect(result.runs[0].error?.message).toMatch(/at job\.ts:4: .*Partition 0 is empty.*starting value/)
    expect(faults(result)).toEqual(['empty-partitions largest'])
  },
  'reused-record': (result) =>
    expect([faults(result), result.verdicts.map(({ output }) => output)]).toEqual([
      ['reused-record reusedLazy'],
      ['different', 'different'],
    ]),
  'set-and-rounding': ({ verdicts }) =>
    expect(verdicts).toMatchObject([{ output: 'identical', difference: { rounding: { records: 1 } } }]),
  'setup-behind-filter': (result) =>
    expect(faults(result)).toEqual(
      ['afterFilter', 'skipsNulls', 'twoEach'].map((name) => `setup-per-record bad_${name}`),
    ),
  'setup-share'({ findings, verdicts, runs }) {
    const { evidence, severity } = findings.find(({ code }) => code === 'setup-per-record')!
    const tasks = runs[0].stages[0].tasks
    expect([severity, evidence!.share > 0.6]).toEqual(['slow', true])
    expect(evidence!.setupMs).toBeCloseTo(
      tasks.reduce((sum, task) => sum + task.setupMs! + task.teardownMs!, 0),
      2,
    )
    expect(verdicts[0].explanation).toMatch(/in setups and teardowns/)
  },
  'shared-array-buffer': ({ runs }) => expect(Math.round(runs[0].peakLiveHeapBytes! / MB / 2)).toBe(10),
  sockets(result) {
    expect(faults(result)).toEqual([
      'setup-per-record bad_allAtOnce',
      'setup-per-record bad_ownSocketPerRecord',
    ])
    expect(result.runs.map(({ setups, teardowns }) => [setups, teardowns])).toEqual([
      [2, 2],
      [60, 60],
      [60, 60],
    ])
  },
}

const caseJob = (name: string) => job(readFileSync(join(FOLDER, `${name}.ts`), 'utf8'))

test('every case is tested here', () => {
  expect([...Object.keys(RIGHT), 'sample-in-a-sweep'].map((name) => `${name}.ts`).sort()).toEqual(
    readdirSync(FOLDER).sort(),
  )
})

test.for(Object.keys(RIGHT))('%s gives its right answer', async (name) => {
  const it = caseJob(name)
  // Node cannot find these names without running the package.
  it.write(
    'node_modules/lodash/index.js',
    "module.exports = Object.fromEntries([['chunk', (all, n) => [all.slice(0, n), all.slice(n)]]])",
  )
  const request: Request = /free-setup|setup-share/.test(name) ? { data: it.write('places.csv', PLACES) } : {}
  RIGHT[name](await it.compare({ repeats: 3, ...request }))
})

test('sample in a sweep is a note about sample, and no risk', async () => {
  const it = caseJob('sample-in-a-sweep')
  const { findings } = await sweep(
    { job: it.path('job.ts'), workers: 1, repeats: 1, over: { partitions: [1, 4] } },
    it.runtime,
  )
  expect(findings).toMatchObject([
    {
      code: 'depends-on-partitioning',
      severity: 'note',
      message: expect.stringContaining('how sample works'),
    },
  ])
})

test.for([
  ['a Set at the top', 'const seen = new Set()', '(n) => !seen.has(n) && seen.add(n)'],
  ['a counter', 'let count = 0', '() => count++ < 3'],
  ['a global', '', '(n) => !(globalThis.seen ??= new Set()).has(n) && globalThis.seen.add(n)'],
  ["a function's property", 'function seen() {}', '(n) => !seen[n] && (seen[n] = true)'],
  ['a static field', 'class Seen { static all = [] }', '(n) => !Seen.all.includes(n) && Seen.all.push(n)'],
  ['a local module', "import { isNew } from './seen.ts'", 'isNew'],
  [
    'what beforeAll gave',
    'export const beforeAll = () => []',
    '(n) => !ctx.prepared.includes(n) && ctx.prepared.push(n)',
  ],
])('state in %s starts afresh in each pass', async ([, head, isNew]) => {
  const it = job(
    `${head}\nexport const data = [1, 2, 3], partitions = 1\nexport const variants = { it: (rdd, ctx) => rdd.filter(${isNew}) }`,
  )
  it.write('seen.ts', 'const seen = new Set()\nexport const isNew = (n) => !seen.has(n) && seen.add(n)')
  expect((await it.compare({ repeats: 3 })).runs[0].records).toEqual({ in: 3, out: 3 })
})

test('with a random field set aside, a difference in another field is still found', async () => {
  const { verdicts } = await job(`export const data = [1, 2, 3, 4]
    const stamped = (n) => ({ n, id: Math.random() })
    export const variants = { a: (rdd) => rdd.map(stamped), b: (rdd) => rdd.map((n) => stamped(n === 3 ? 0 : n)) }`).compare(
    { partitions: 2 },
  )
  expect(verdicts).toMatchObject([
    { output: 'different', difference: { onlyInVariant: 1, ignored: ['id'], fields: ['n'] } },
  ])
})

test('equal hashes of objects with hidden content prove nothing', async () => {
  const { verdicts } = await job(`class Box { #n; constructor(n) { this.#n = n } }
    export const data = [1, 2], transform = (n) => new Box(n)`).compare({ partitions: 2 })
  expect(verdicts).toMatchObject([
    { output: 'unknown', message: expect.stringMatching(/class _?Box, whose content is hidden/) },
  ])
})

test('passes is how often a side effect happened', async () => {
  const it = job(`import { appendFileSync } from 'node:fs'
    export const data = [1], partitions = 1
    export const variants = { it: (rdd) => rdd.map((n) => (appendFileSync(import.meta.dirname + '/log', 'x'), Math.random())) }`)
  const { runs } = await it.compare({ repeats: 7 })
  expect(runs[0].passes).toBe(readFileSync(it.path('log'), 'utf8').length)
})
