import { type Completion, CompletionContext } from '@codemirror/autocomplete'
import { javascript } from '@codemirror/lang-javascript'
import { python } from '@codemirror/lang-python'
import { ensureSyntaxTree } from '@codemirror/language'
import { EditorState, type TransactionSpec } from '@codemirror/state'
import type { EditorView } from '@codemirror/view'
import { expect, test } from 'vitest'
import { Rdd } from '../../../engine/backends/threads/rdd/rdd.ts'
import { completeJob } from '../../../src/renderer/editor/completion.ts'
import { lineNow, marksOf } from '../../../src/renderer/editor/marks.ts'
import { Printed } from '../../../src/renderer/live/printed.ts'
import { barsOf, INK, Timeline } from '../../../src/renderer/live/timeline.ts'
import { job } from '../../support/jobs.ts'

const ODD = `it's "a\\b"`
const COLUMNS = ['price', 'unit price', ODD].map((name) => ({ name, type: 'text' as const }))

/** Completes at the `|`. */
function completing(language: 'ts' | 'py', marked: string) {
  const pos = marked.indexOf('|')
  const extensions = language === 'py' ? python() : javascript({ typescript: true })
  let state = EditorState.create({ doc: marked.replace('|', ''), extensions })
  ensureSyntaxTree(state, state.doc.length, 60_000)
  state = state.update().state
  const result = completeJob(new CompletionContext(state, pos, true), language === 'py', COLUMNS)
  return {
    labels: result?.options.map(({ label }) => label).sort(),
    choose(label: string): string {
      const option = result!.options.find((one) => one.label === label)!
      const dispatch = (spec: TransactionSpec) => (state = state.update(spec).state)
      const apply = option.apply as Exclude<Completion['apply'], string | undefined>
      apply({ state, dispatch } as unknown as EditorView, option, result!.from, pos)
      return state.doc.toString()
    },
  }
}

test.each([
  ['ts', 'const v = (rdd) => rdd.|'],
  ['ts', 'const v = (rdd) => rdd\n  .map((r) => r)\n  .re|'],
  ['ts', 'const pairs = ctx.parallelize([1])\npairs.|'],
  ['py', 'v = {"a": lambda rdd, ctx: rdd.map(f).|}'],
] as const)('the operators on offer are those of the real class: %s %j', (language, text) => {
  const real = Object.getOwnPropertyNames(Rdd.prototype).filter((name) => name !== 'constructor')
  expect(completing(language, text).labels).toEqual(real.sort())
})

test('every member on offer for ctx is on the real one', async () => {
  const { labels } = completing('ts', 'ctx.|')
  const source = `export const variants = { it: (_, ctx) => ctx.parallelize(${JSON.stringify(labels)}.filter((name) => name in ctx), 1) }`
  expect(await job(source).output('it', { workers: 1 })).toEqual(labels)
  expect(completing('py', 'ctx.|').labels).toEqual(expect.arrayContaining(['partition_index', 'dataframe']))
})

test.each([
  ['ts', '(o) => o.pr|', 'price', '(o) => o.price'],
  ['ts', '(o) => o.un|', 'unit price', '(o) => o["unit price"]'],
  ['ts', '(o) => o?.|', ODD, String.raw`(o) => o?.["it's \"a\\b\""]`],
  ['ts', `(o) => o['it|']`, ODD, String.raw`(o) => o['it\'s "a\\b"']`],
  ['ts', '(o) => o[|] + 1', 'unit price', '(o) => o["unit price"] + 1'],
  ['ts', `export const sql = 'SELECT it|'`, ODD, String.raw`export const sql = 'SELECT "it\'s ""a\\b"""'`],
  ['ts', 'export const sql = `SELECT "un|"`', 'unit price', 'export const sql = `SELECT "unit price"`'],
  ['ts', 'export const tear|', 'teardown', 'export function teardown(resource) {\n  \n}'],
  ['py', 'f = lambda o: o.pr|', 'price', 'f = lambda o: o["price"]'],
  ['py', 'f = lambda o: o.get("unit p|")', 'unit price', 'f = lambda o: o.get("unit price")'],
  ['py', 'sql = "SELECT un|"', 'unit price', 'sql = "SELECT `unit price`"'],
  ['py', 'heap|', 'heap_limit_mb', 'heap_limit_mb = megabytes'],
] as const)('%s: %s with %s', (language, text, label, expected) => {
  expect(completing(language, text).choose(label)).toBe(expected)
})

test.each([
  'Math.|',
  '// row.|',
  'function transform(o, db) { db.| }\nfunction teardown(db) {}',
  'f("row.|")',
])('nothing is offered in %j', (text) => expect(completing('ts', text).labels).toBeUndefined())

test("a run's mark follows its line, and goes when the line is edited", () => {
  expect(lineNow('a\r\nb\r\nb', 'new\na\nb\n  b', 3)).toBe(4)
  expect(lineNow('a\nb', 'a\nmended', 2)).toBeUndefined()
  const outline = { name: 'my job.ts', path: '/my job.ts', source: 'a\nb', hasData: false }
  const linesFor = (message: string) =>
    marksOf(outline, [], { refusal: { text: 'a\nb', message } }).map(({ line }) => line)
  expect(linesFor('Loading my job.ts failed at my job.ts:2: no')).toEqual([2])
  expect(linesFor('not-my job.ts:2: no')).toEqual([])
})

test('100,000 tasks make a few thousand bars, and one failure among them shows', () => {
  const timeline = new Timeline()
  const tasks = Array.from({ length: 100_000 }, (_, partition) => ({
    ...{ stage: 0, partition, worker: String(partition % 2), startMs: partition, endMs: partition + 1 },
    status: partition === 700 ? ('failed' as const) : ('ok' as const),
  }))
  timeline.add({ variant: 'map', pass: 0, tasks })
  expect(timeline).toMatchObject({ tasks: 100_000, failed: 1, endMs: 100_000 })
  expect(barsOf(timeline).length).toBeLessThan(5000)
  const failures = barsOf(timeline).filter(({ ink }) => ink === INK.failed)
  expect(failures.map(({ startMs, endMs }) => startMs <= 700 && endMs >= 701 && endMs < 800)).toEqual([true])
  timeline.add({ variant: 'map', pass: 1, tasks: tasks.slice(0, 3) })
  expect(timeline).toMatchObject({ tasks: 3, failed: 0, endMs: 3 })
})

test('what is printed is bounded, and all that is left out is counted', () => {
  const printed = new Printed()
  for (let partition = 999; partition >= 0; partition--)
    printed.add('x'.repeat(5000), { variant: 'map', partition })
  printed.add('late', { variant: 'other', partition: 0 })
  const printers = printed.printers()
  expect(printers).toHaveLength(51)
  expect(printers[0]).toMatchObject({
    label: 'map · partition 950',
    text: 'x'.repeat(4000),
    leftOutCharacters: 1000,
  })
  expect(printers[50].text).toBe('late')
  expect(printed.leftOutCharacters).toBe(950 * 5000)
})
