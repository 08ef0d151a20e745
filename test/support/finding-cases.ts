// For every finding, a variant that raises it and a near twin that is written correctly, in each language.
import type { Request } from './jobs.ts'

export const numbers = (count: number) =>
  `export function* data() { for (let i = 0; i < ${count}; i++) yield i }`
const RESOURCE = `export const setup = () => new Map([[0, 'zero']])\nexport const teardown = (table) => table.clear()`
export const BURN = `const burn = (ms) => { for (const end = performance.now() + ms; performance.now() < end; ); }`
export const ADD = '(a, b) => a + b'

export const pyNumbers = (count: number) => `data = range(${count})\n`
const CLIENT = `class Client:
    def get(self, x): return x
    def close(self): pass
setup, teardown = Client, Client.close
def each(xs, ctx):
    client = ctx.setup()
    try:
        for x in xs:
            yield client.get(x)
    finally:
        ctx.teardown(client)
`

interface Spelling {
  /** Before the variant, which lands on the line after it. */
  head: string
  faulty: string
  twin: string
  request?: Request
  /** Of the finding's message. */
  says: RegExp
}

interface Case extends Spelling {
  twinRequest?: Request
  python: Spelling
}

export const CASES: Record<string, Case> = {
  'setup-per-record': {
    head: `${numbers(400)}\n${RESOURCE}`,
    faulty: 'rdd.filter((x) => x % 4 === 0).map((x) => { const t = ctx.setup(); ctx.teardown(t); return x })',
    twin: 'rdd.filter((x) => x % 4 === 0).mapPartitions(function* (xs) { const t = ctx.setup(); yield* xs; ctx.teardown(t) })',
    says: /100 setups, one for each record, where one for each partition makes 4/,
    python: {
      head: pyNumbers(400) + CLIENT,
      faulty: `rdd.filter(lambda x: x % 4 == 0).map(lambda x: ctx.teardown(ctx.setup()))`,
      twin: `rdd.filter(lambda x: x % 4 == 0).mapPartitions(lambda xs: each(xs, ctx))`,
      says: /100 setups, a number that grows with its 400 records, where one for each partition makes 4/,
    },
  },
  'materialized-partition': {
    // Each record is 8,000 bytes, so 64 MB is passed at about 8,000 of them.
    head: `${numbers(4000)}\nexport const setup = () => new Float64Array(1e6)`,
    faulty:
      'rdd.mapPartitions((xs) => { const model = ctx.setup(); return [...xs].map(() => model.slice(0, 1000)) })',
    twin: 'rdd.mapPartitions((xs) => { const model = ctx.setup(); return xs.map(() => model.slice(0, 1000)) })',
    request: { heapLimitMb: 64 },
    says: /1,000 records of partition \d at job\.ts:3.* heap limit of 64 MB at about [78],\d00 records/,
    python: {
      head: pyNumbers(4000),
      faulty: `rdd.mapPartitions(lambda xs: map(len, [bytes(8000) for x in xs]))`,
      twin: `rdd.mapPartitions(lambda xs: map(len, (bytes(8000) for x in xs)))`,
      says: /1,000 records of partition \d at job\.py:3.* heap limit of 64 MB at about [78],\d00 records/,
    },
  },
  'gc-pressure': {
    head: `${numbers(400)}\nconst tree = (depth) => (depth ? { left: tree(depth - 1), right: tree(depth - 1) } : null)`,
    faulty:
      'rdd.mapPartitions((xs) => { const recent = []; return xs.map((x) => { recent[x % 20] = tree(16); return x }) })',
    twin: 'rdd.mapPartitions((xs) => { const recent = []; return xs.map((x) => { recent[x % 20] = tree(2); return x }) })',
    says: /collecting garbage: \d\d%/,
    python: {
      head: pyNumbers(8) + `import gc\nballast = lambda: [[n] for n in range(50_000)]\n`,
      faulty: `rdd.map(lambda x: [ballast(), *(gc.collect() for _ in range(12))] and x)`,
      twin: `rdd.map(lambda x: x)`,
      says: /collecting garbage: \d\d%/,
    },
  },
  spill: {
    head: numbers(40_000),
    faulty: `rdd.map((x) => [x, String(x).padEnd(200)]).groupByKey(2)`,
    twin: `rdd.map((x) => [x, String(x).padEnd(200)]).groupByKey(12)`,
    request: { heapLimitMb: 24 },
    says: /2 tasks of it .* to disk/,
    python: {
      head:
        pyNumbers(40_000) +
        `def limited(rdd, size):\n    rdd.ctx._conf.set("spark.python.worker.memory", size)\n    return rdd.map(lambda x: (x, str(x).ljust(2000)))\n`,
      faulty: `limited(rdd, "1m").groupByKey(2).mapValues(list)`,
      twin: `limited(rdd, "4g").groupByKey(2).mapValues(list)`,
      says: /tasks of it .* to disk/,
      request: { heapLimitMb: undefined },
    },
  },
  'resource-leak': {
    head: `${numbers(40)}\n${RESOURCE}`,
    faulty: 'rdd.mapPartitions((xs) => { const t = ctx.setup(); return xs.map((x) => t.get(x)) })',
    twin: 'rdd.mapPartitions((xs) => { const t = ctx.setup(); ctx.onTaskCompletion(() => ctx.teardown(t)); return xs.map((x) => t.get(x)) })',
    says: /4 setups and 0 teardowns/,
    python: {
      head: pyNumbers(40) + CLIENT,
      faulty: `rdd.mapPartitions(lambda xs: map(ctx.setup().get, xs))`,
      twin: `rdd.mapPartitions(lambda xs: each(xs, ctx))`,
      says: /4 setups and 0 teardowns/,
    },
  },
  'use-after-close': {
    head: `${numbers(40)}\n${RESOURCE}`,
    faulty:
      'rdd.mapPartitions((xs) => { const t = ctx.setup(); const out = xs.map((x) => t.get(x)); ctx.teardown(t); return out })',
    twin: 'rdd.mapPartitions((xs) => { const t = ctx.setup(); const out = xs.map((x) => t.get(x)).toArray(); ctx.teardown(t); return out })',
    says: /uses a resource at job\.ts:4 after its teardown.*does not complain/,
    python: {
      head:
        pyNumbers(40) +
        CLIENT +
        `def closing(xs, ctx, finish):\n    client = ctx.setup()\n    out = finish(client.get(x) for x in xs)\n    ctx.teardown(client)\n    return out\n`,
      faulty: `rdd.mapPartitions(lambda xs: closing(xs, ctx, iter))`,
      twin: `rdd.mapPartitions(lambda xs: closing(xs, ctx, list))`,
      says: /uses a resource at job\.py:15 after its teardown.*does not complain/,
    },
  },
  'iterator-reused': {
    head: numbers(40),
    faulty: 'rdd.mapPartitions((xs) => { const n = [...xs].length; return xs.map((x) => x / n) })',
    twin: 'rdd.mapPartitions(function* (xs) { for (;;) { const all = xs.take(100).toArray(); if (!all.length) return; yield* all.map((x) => x / all.length) } })',
    says: /In 4 partitions, it reads its rows again at job\.ts:2/,
    python: {
      head:
        pyNumbers(40) +
        `from itertools import islice\ndef shares(xs):\n    n = sum(1 for _ in xs)\n    return (x / n for x in xs)\ndef batches(xs):\n    while batch := list(islice(xs, 100)):\n        yield from batch\n`,
      faulty: `rdd.mapPartitions(shares)`,
      twin: `rdd.mapPartitions(batches)`,
      says: /In 4 partitions, it reads its rows again at job\.py:5/,
    },
  },
  'false-preserves-partitioning': {
    head: numbers(40),
    faulty: `rdd.keyBy((x) => x).partitionBy(4).mapPartitions((ps) => ps.map(([k, v]) => [k + 1, v]), true).reduceByKey(${ADD})`,
    twin: `rdd.keyBy((x) => x).partitionBy(4).mapPartitions((ps) => ps.map(([k, v]) => [k, v + 1]), true).reduceByKey(${ADD})`,
    says: /at job\.ts:2 .* gives 40 pairs whose key belongs in another partition/,
    python: {
      head: pyNumbers(40),
      faulty: `rdd.keyBy(lambda x: x).partitionBy(4).mapPartitions(lambda ps: ((k + 1, v) for k, v in ps), True).reduceByKey(max, 4)`,
      twin: `rdd.keyBy(lambda x: x).partitionBy(4).mapPartitions(lambda ps: ((k, v + 1) for k, v in ps), True).reduceByKey(max, 4)`,
      says: /at job\.py:3 .* gives 40 pairs whose key belongs in another partition/,
    },
  },
  'combine-before-shuffle': {
    head: numbers(4000),
    faulty: `rdd.keyBy((x) => x % 20).groupByKey().mapValues((xs) => xs.reduce(${ADD}))`,
    twin: `rdd.keyBy((x) => x % 20).groupByKey().mapValues((xs) => xs.toReversed()).union(rdd.keyBy((x) => x % 20).reduceByKey(${ADD}))`,
    says: /shuffles 4,000 records .* at most 80\./,
    python: {
      head: pyNumbers(40_000),
      faulty: `rdd.keyBy(lambda x: x % 20).groupByKey().mapValues(sum)`,
      twin: `rdd.keyBy(lambda x: x % 20).reduceByKey(lambda a, b: a + b)`,
      says: /groupByKey shuffles .* where twin gives the same records/,
    },
  },
  skew: {
    head: numbers(4000),
    faulty: `rdd.keyBy((x) => (x % 5 ? 'hot' : x % 100)).partitionBy(4)`,
    twin: `rdd.keyBy((x) => (x % 5 ? 'hot' : x % 100)).repartition(4)`,
    says: /comes from rows.* The hot key is "hot", with 3,200 rows/,
    python: {
      head: pyNumbers(4000),
      faulty: `rdd.keyBy(lambda x: "hot" if x % 5 else x % 100).partitionBy(4)`,
      twin: `rdd.keyBy(lambda x: "hot" if x % 5 else x % 100).repartition(4)`,
      says: /comes from rows.* The hot key is "hot", with 3,200 rows/,
    },
  },
  'empty-partitions': {
    head: numbers(4),
    faulty: 'rdd',
    twin: 'rdd',
    request: { partitions: 10 },
    twinRequest: { partitions: 4 },
    says: /6 of the 10 partitions/,
    python: { head: pyNumbers(4), faulty: `rdd`, twin: `rdd.coalesce(2)`, says: /6 of the 10 partitions/ },
  },
  'tiny-tasks': {
    head: numbers(2000),
    faulty: 'rdd',
    twin: 'rdd.coalesce(4)',
    request: { partitions: 500 },
    says: /500 tasks on 2 workers, and the median one has 4 records/,
    python: {
      head: pyNumbers(200),
      faulty: `rdd`,
      twin: `rdd.coalesce(4)`,
      says: /50 tasks on 2 workers, and the median one has 4 records/,
      request: { partitions: 50 },
    },
  },
  'idle-workers': {
    head: numbers(40),
    faulty: 'rdd.coalesce(1)',
    twin: 'rdd.coalesce(2)',
    says: /1 partition for 2 workers, so 1 stays idle/,
    python: {
      head: pyNumbers(40),
      faulty: `rdd.coalesce(1)`,
      twin: `rdd.coalesce(2)`,
      says: /1 partition for 2 workers, so 1 stays idle/,
    },
  },
  'reused-record': {
    head: numbers(40),
    faulty:
      'rdd.mapPartitions(function* (xs) { const tags = []; for (const x of xs) { tags[0] = x; yield { tags } } })',
    twin: 'rdd.mapPartitions(function* (xs) { const tags = [0]; for (const x of xs) yield { x, tags } })',
    says: /In 4 partitions, it changes a record at job\.ts:2/,
    python: {
      head:
        pyNumbers(40) +
        `def tagged(xs, change):\n    tags = [0]\n    for x in xs:\n        tags[0] += change\n        yield x, tags\n`,
      faulty: `rdd.mapPartitions(lambda xs: tagged(xs, 1))`,
      twin: `rdd.mapPartitions(lambda xs: tagged(xs, 0))`,
      says: /In 4 partitions, it changes a record at job\.py:6/,
    },
  },
  'not-repeatable': {
    head: numbers(40),
    faulty: 'rdd.map((x) => ({ x, meta: { id: crypto.randomUUID() } }))',
    twin: 'rdd.map((x) => ({ x, meta: { id: String(x) } }))',
    says: /other values in the field meta\.id each time/,
    python: {
      head: pyNumbers(40) + `import uuid\n`,
      faulty: `rdd.map(lambda x: {"x": x, "meta": {"id": uuid.uuid4()}})`,
      twin: `rdd.map(lambda x: {"x": x, "meta": {"id": str(x)}})`,
      says: /other values in the field meta\.id each time/,
    },
  },
  'task-failures': {
    head: numbers(4),
    faulty:
      'rdd.mapPartitions((xs) => { const table = new Float64Array(5e6).fill(1); return xs.map((x) => table[x]) })',
    twin: 'rdd.mapPartitions((xs) => { const table = new Float64Array(5e3).fill(1); return xs.map((x) => table[x]) })',
    request: { heapLimitMb: 16 },
    says: /1 task of it failed.*past the heap limit of 16 MB/,
    python: {
      head: pyNumbers(4),
      faulty: `rdd.map(lambda x: len(bytes(40_000_000)))`,
      twin: `rdd.map(lambda x: len(bytes(40_000)))`,
      says: /1 task of it failed.*past the heap limit of 16 MB/,
    },
  },
}

/** Findings that set one variant or setting against another. Each has a test of its own on each backend. */
export const RELATIVE_CODES = ['no-gain', 'builtin-faster', 'depends-on-partitioning']
