// Random pipelines as data. engine-pipeline.ts and pyspark_pipeline.py each give the steps their meaning.
import { createHash } from 'node:crypto'

export type Key = number | string | null | Key[]
/** Every step takes and gives these, so that any can follow any other. */
export type Pair = [key: Key, value: number]

export interface Step {
  name: StepName
  /** A constant for the step's function. */
  n: number
  /** Absent for the default. */
  partitions?: number
  flag: boolean
  async: boolean
  other?: Pipeline
}

/** What Spark promises about an RDD. Steps may depend on no more, and no more is compared. */
export interface Promised {
  /** Which partition each record is in. */
  placed: boolean
  /** The order in which `collect` gives them. */
  ordered: boolean
  /** The number of partitions. */
  counted: boolean
  /** Cached blocks have locations, which change the groups that `coalesce` makes. */
  cached: boolean
}

export interface Pipeline {
  rows: Pair[]
  slices: number
  steps: Step[]
  promised: Promised
  action?: (typeof ACTIONS)[number]
}

export const ACTIONS = [
  'collect',
  'count',
  'take',
  'reduce',
  'aggregate',
  'foreach',
  'foreachPartition',
] as const

const KEY_KINDS: Key[][] = [
  [0, 1, 2, 3, 4, 5, 6],
  [-1, -2, -7, 2 ** 31 - 1, -(2 ** 31), 2 ** 31, 2 ** 40 + 3, -(2 ** 40) - 5, null],
  ['', 'a', '1', 'null', 'Aa', 'BB', 'é', '日本語', '😀', 'ｚ', 'a rather longer key', null],
  [
    [1, 2],
    [2, 1],
    ['a', -1],
    ['é', null],
    [1, 2, 3],
    [[1, 2], 2 ** 40],
    ['1', 2],
  ],
]
export const KEYS = KEY_KINDS.flat()

interface Rule {
  needs?: (keyof Promised)[]
  gives?: (before: Promised, other: Promised) => Partial<Promised>
  twoInputs?: boolean
}

const BY_KEY: Rule = { gives: () => ({ placed: true, ordered: false, counted: true }) }

export const RULES = {
  map: {},
  filter: {},
  flatMap: {},
  mapValues: {},
  flatMapValues: {},
  keyBy: {},
  keys: {},
  values: {},
  sample: {},
  broadcast: {},
  cache: { gives: () => ({ cached: true }) },
  mapPartitions: { needs: ['placed', 'ordered'] },
  mapPartitionsWithIndex: { needs: ['placed'] },
  glom: { needs: ['placed'], gives: () => ({ ordered: true }) },
  zipWithIndex: { needs: ['ordered'] },
  zipWithUniqueId: { needs: ['placed', 'ordered'] },
  coalesce: { gives: ({ cached }) => (cached ? { placed: false, ordered: false, counted: false } : {}) },
  union: {
    twoInputs: true,
    gives: (a, b) => ({
      placed: a.placed && b.placed,
      ordered: a.ordered && b.ordered,
      counted: a.counted && b.counted,
      cached: a.cached || b.cached,
    }),
  },
  // PySpark deals out batches, not records. scala.test.ts checks the placement.
  repartition: { gives: () => ({ placed: false, ordered: false, counted: true }) },
  sortBy: { gives: () => ({ placed: false, ordered: true, counted: false }) },
  partitionBy: BY_KEY,
  reduceByKey: BY_KEY,
  aggregateByKey: BY_KEY,
  groupByKey: BY_KEY,
  distinct: BY_KEY,
  join: { ...BY_KEY, twoInputs: true },
  // Changes keys while claiming not to, so the answer shows whether the next shuffle was skipped.
  preservesPartitioning: { ...BY_KEY, needs: ['placed'] },
} satisfies Record<string, Rule>

export type StepName = keyof typeof RULES

const NEEDS_A_COUNT: StepName[] = ['coalesce', 'repartition', 'partitionBy']

/** Whole numbers below a bound, from a generator that shares nothing with the engine's. */
export function seeded(seed: number): (below: number) => number {
  let drawn = 0
  return (below) => createHash('sha256').update(`${seed} ${drawn++}`).digest().readUInt32BE() % below
}

function grow(draw: (below: number) => number, keys: Key[], length: number, isBranch: boolean): Pipeline {
  const size = [0, 2, 7, 13, 24, 40, 40, 60][draw(8)]
  const rows = Array.from({ length: size }, (): Pair => [keys[draw(keys.length)], draw(100)])
  const slices = 1 + draw(5)
  const steps: Step[] = []
  let promised: Promised = { placed: true, ordered: true, counted: true, cached: false }
  const add = (name: StepName): void => {
    const rule: Rule = RULES[name]
    if (rule.needs?.some((need) => !promised[need]) || (isBranch && rule.twoInputs)) return
    const other = rule.twoInputs ? grow(draw, keys, draw(3), true) : undefined
    const mayDefault = promised.counted && (other?.promised.counted ?? true) && !NEEDS_A_COUNT.includes(name)
    // With another count, that step would shuffle whether or not the partitioner was kept.
    const wantsDefault = name === 'preservesPartitioning' || draw(2) === 0
    const partitions = mayDefault && wantsDefault ? undefined : 1 + draw(4)
    steps.push({ name, n: draw(7), partitions, flag: draw(2) === 0, async: draw(4) === 0, other })
    promised = { ...promised, ...rule.gives?.(promised, other?.promised ?? promised) }
  }
  const names = Object.keys(RULES) as StepName[]
  while (steps.length < length) add(names[draw(names.length)])
  if (!isBranch && promised.placed && !promised.ordered && draw(3) > 0) add('preservesPartitioning')
  return { rows, slices, steps, promised }
}

/** Every fifth pipeline is also ended by an action, each in turn. */
export function randomPipeline(seed: number): Pipeline {
  const draw = seeded(seed)
  const keys = [...KEY_KINDS, KEYS][draw(KEY_KINDS.length + 1)]
  const action = seed % 5 === 0 ? ACTIONS[(seed / 5) % ACTIONS.length] : undefined
  for (;;) {
    const pipeline = grow(draw, keys, 1 + draw(5), false)
    if (action !== 'take' || pipeline.promised.ordered) return { ...pipeline, action }
  }
}
