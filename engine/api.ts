// The types that a job is written against: `import type { Variants } from 'partscope'`.
import type { Rdd } from './backends/threads/rdd/rdd.ts'

export type { Rdd }
export type { Records, Rows } from './backends/threads/rdd/rows.ts'

export interface Accumulator {
  add(amount: number): void
}

export interface Context<Resource = unknown, Prepared = unknown> {
  /** Calls the job's `setup`, counted and timed. Gives a promise if that is async. */
  setup(): Resource
  /** Calls the job's `teardown`, counted and timed. The task waits for it if it is async. */
  teardown(resource: Awaited<Resource>): void | Promise<void>
  /** The worker's one resource for this stage: set up on first use, torn down after its last task. */
  shared(): Resource
  /** An RDD of these values, cut as Scala cuts them. By default in as many partitions as the dataset. */
  parallelize<T>(values: Iterable<T>, numSlices?: number): Rdd<T>
  /** A value for tasks to read. Each worker holds one copy. */
  broadcast<T>(value: T): { readonly value: T }
  /** A sum that tasks add to. Its total over one pass is in the run's `accumulators`. */
  accumulator(initial?: number, name?: string): Accumulator
  /** Runs `hook` when the running task ends, whether it finishes, fails or drops its iterator. */
  onTaskCompletion(hook: () => unknown): void
  /** The running task's partition. */
  readonly partitionIndex: number
  /** The `--batch-size` setting. */
  readonly batchSize: number
  /** What the job's `beforeAll` returned. */
  readonly prepared: Prepared
}

export type Variant<Row = unknown, Resource = unknown, Prepared = unknown> = (
  rdd: Rdd<Row>,
  ctx: Context<Resource, Prepared>,
) => unknown

export type Variants<Row = unknown, Resource = unknown, Prepared = unknown> = Record<
  string,
  Variant<Row, Resource, Prepared>
>

/** A job module's exports. It needs `transform` or `variants`. */
export interface Job {
  data?: unknown
  partitions?: number
  heapLimitMb?: number
  /** The variants that run by default, derived or own. The first is the baseline. */
  compare?: readonly string[]
  /** Runs once before all variants, with a folder that is removed afterwards. */
  beforeAll?: (folder: string) => unknown
  afterAll?: (prepared: unknown) => unknown
  setup?: (prepared: unknown) => unknown
  transform?: (record: unknown, resource?: unknown) => unknown
  transformBatch?: (records: unknown[], resource?: unknown) => unknown
  sql?: string
  teardown?: (resource: unknown) => unknown
  variants?: Variants
}
