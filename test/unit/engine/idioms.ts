// Builds partition functions from idioms that are correct, with one known mistake if asked. `//!` marks its line.

export const MISTAKES = [
  'setup-per-record',
  'iterator-reused',
  'resource-leak',
  'use-after-close',
  'materialized-partition',
  'reused-record',
] as const
export type Mistake = (typeof MISTAKES)[number]

export const HEAD = `export const data = Array.from({ length: 400 }, (_, n) => n)
class Client { open = true; name = 'client'; ask(n) { return n + 1 } close() { this.open = false } }
export const setup = () => new Client()
export const teardown = (client) => client.close()
function* chunksOf(items, size) {
  let chunk = []
  for (const item of items) {
    chunk.push(item)
    if (chunk.length >= size) { yield chunk; chunk = [] }
  }
  if (chunk.length > 0) yield chunk
}
const fat = (n) => ({ n, padding: new Float64Array(4000) })`

/** Each gives `work(row)` for its rows. `size` may be more than a partition has. */
const LOOPS: ((work: (row: string) => string, size: number, each: string) => string)[] = [
  (work, _, each) => `${each} (const row of rows) yield ${work('row')}`,
  (work, _, each) => `${each} (const row of rows) {\nif (row.n % 3 === 0) continue\nyield ${work('row')}\n}`,
  (work, size, each) =>
    `let given = 0\n${each} (const row of rows) {\nyield ${work('row')}\nif (++given === ${size + 20}) break\n}`,
  (work, size) => `for (const batch of rows.grouped(${size})) for (const row of batch) yield ${work('row')}`,
  (work, size) =>
    `let batch = rows.take(${size}).toArray()\nwhile (batch.length > 0) {\nfor (const row of batch) yield ${work('row')}\nbatch = rows.take(${size}).toArray()\n}`,
  (work, size) =>
    `for (const chunk of chunksOf(rows, ${size})) for (const row of chunk) yield ${work('row')}`,
  (work, size) =>
    `for (;;) {\nconst batch = []\nfor (const row of rows) {\nbatch.push(row)\nif (batch.length === ${size}) break\n}\nif (batch.length === 0) break\nfor (const row of batch) yield ${work('row')}\n}`,
  (work) => `for (let step = rows.next(); !step.done; step = rows.next()) yield ${work('step.value')}`,
  (work) =>
    `function* inner(some) {\nfor (const row of some) yield ${work('row')}\n}\nyield* inner(rows.filter((row) => row.n % 7))`,
  (work) => `yield* rows.map((row) => ${work('row')})`,
]
const OPENINGS = [
  '',
  "yield { n: -1, header: 'n' }",
  'const first = rows.next()\nif (first.done) return',
  'const [skipped] = rows',
]
const BEFORE = ['', '.filter((n) => n % 2)', '.filter((n) => n % 50 < 25)']
/** What comes before the loop, and what after it. */
const CLOSINGS = [
  ['try {', '} finally { ctx.teardown(client) }'],
  ['ctx.onTaskCompletion(() => ctx.teardown(client))', ''],
  ['try {', '} finally { client.close(); void client.name }'],
]

export function variantOf(below: (bound: number) => number, mistake?: Mistake): string {
  const pick = <T>(choices: readonly T[]): T => choices[below(choices.length)]
  const isAsync = below(3) === 0
  const work = (row: string): string => {
    if (mistake === 'setup-per-record')
      return `((own) => ({ n: own.ask(${row}.n), closed: ctx.teardown(own) }))(ctx.setup()) //!\n`
    if (mistake === 'reused-record') return `Object.assign(shared, { n: client.ask(${row}.n) })`
    return `({ n: client.ask(${row}.n) })${mistake === 'use-after-close' ? ' //!\n' : ''}`
  }
  let loop = pick(LOOPS)(work, pick([1, 7, 64, 1000]), isAsync ? 'for await' : 'for')
  if (mistake === 'materialized-partition')
    loop = `${pick(['const all = [...rows] //!', 'const all = rows.toArray() //!', 'const all = []\nfor (const row of rows) all.push(row) //!'])}\nfor (const row of all) yield ${work('row')}`
  if (mistake === 'iterator-reused') {
    const first = pick([
      'const count = [...rows].length',
      'rows.forEach(() => {})',
      'for (const row of rows) client.ask(row.n)',
      'rows.map((row) => row.n).toArray()',
    ])
    loop = `${first}\n${pick(['for (const row of rows) yield row.n', 'yield* rows.map((row) => row.n)', 'yield rows.take(5).toArray()'])} //!`
  }
  let [before, after] = pick(CLOSINGS)
  if (mistake === 'resource-leak') [before, after] = ['', '']
  if (mistake === 'use-after-close') [before, after] = [pick(['ctx.teardown(client)', 'client.close()']), '']
  // Rows that are read twice are thin, so that holding them is no second mistake.
  const shape = mistake === 'iterator-reused' ? '(n) => ({ n })' : 'fat'
  return `(rdd, ctx) => rdd${pick(BEFORE)}.map(${shape}).mapPartitions(${isAsync ? 'async ' : ''}function* (rows) {${mistake === 'reused-record' ? ' //!' : ''}
${pick(OPENINGS)}
const shared = {}, client = ctx.setup()${mistake === 'resource-leak' ? ' //!' : ''}
${before}
${loop}
${after}
})`
}
