// What passes between the coordinator, a variant's executor process and its worker threads.
import type { StoredDataset } from '../../datasets/stored-dataset.ts'
import type { Thrown } from './job/place.ts'
import type { Plan } from '../../model/plan.ts'
import type { Misuse, Stage, Task } from '../../model/run.ts'
import type { PassKind } from '../../measuring/backend.ts'
import type { StackTally } from './probes/site-tallies.ts'

export interface VariantSpec {
  jobName: string
  modulePath: string
  variant: string
  /** What the job's `beforeAll` returned. */
  prepared: unknown
  dataset: StoredDataset
  partitions: number
  /** Where each partition starts, and the last ends. Without it they are even. */
  bounds?: number[]
  workers: number
  batchSize: number
  heapLimitBytes?: number
  /** The column that the dataset is partitioned by. */
  keyColumn?: string
  /** Where the job declares `setup`. */
  setupPlace?: string
  /** The job wrote this variant itself. */
  own: boolean
  /** False when the dataset is only an empty stand-in. */
  hasData: boolean
  /** The variant is the job's `sql`, which one worker runs on `workers` threads of DuckDB's. */
  builtin: boolean
  /** Lasts as long as the comparison. */
  scratchFolder: string
}

export interface PassSpec {
  /** `output` and `capture` write each task's records into `folder`. */
  kind: PassKind
  folder: string
  /** How much of the job's console output each worker may send. */
  printBytes: number
}

/** What the inspection pass saw of one task's output. */
export interface OutputTrace {
  records: number
  /** Two lanes each of the ordered and the unordered hash. */
  hash: [number, number, number, number]
  /** Its first records, if they could be among the output's first. */
  preview: string[]
  /** Records that reached the end of the pipeline. An action such as `foreach` makes no output of them. */
  given: number
  /** Sampled records: position within the task's output, in the input, and in time. */
  points: { index: number[]; input: number[]; arrival: number[] }
  traced: boolean
  /** A kind of value in it whose content could not be read. */
  opaque?: string
}

export interface Failure extends Thrown {
  kind: 'job' | 'heap-limit' | 'crash'
  partition?: number
  recordIndex?: number
  record?: string
  emptyPartition?: boolean
}

export interface HeapReading {
  atMs: number
  usedBytes: number
  /** Present after a forced collection. */
  liveBytes?: number
  /** The runtime's own collections since the last reading. */
  collectionsMs?: number
}

/** What a pass reports as it goes, so that whatever ends it, all that was measured is already out. */
export type PassEvent =
  | { type: 'plan'; plan: Plan; stages: number; stacks: string[] }
  | { type: 'misuse'; misuse: Misuse & { stack?: string } }
  /** A worker's collections in a timed pass, from the start of the pass. */
  | { type: 'pauses'; worker: number; pauses: { atMs: number; ms: number }[] }
  | { type: 'stage'; stage: Omit<Stage, 'tasks'>; tasks: number }
  /** What the driver made of the last stage's results. */
  | { type: 'merged'; records: number; trace?: OutputTrace }
  | { type: 'counts'; counts: Counts }
  | { type: 'task'; stage: number; task: Task; trace?: OutputTrace }
  | { type: 'heap'; worker: number; reading: HeapReading }
  | { type: 'failure'; failure: Failure }
  | { type: 'print'; text: string; stage?: number; partition?: number }

/** One worker's totals over a pass. */
export interface Counts {
  accumulators: { name: string; initial: number; added: number }[]
  /** By step id, in the inspection pass. */
  calls: Map<number, number>
  /** In the inspection pass. `to` is -1 for what a stage's last step gives. */
  edges: { from: number; to: number; records: number; values?: number; characters?: number }[]
  /** In the inspection pass. */
  sites: StackTally[]
}

export interface Outline {
  plan: Plan
  stages: { name: string; purpose: NonNullable<Stage['purpose']>; partitions: number }[]
  /** The last stage's results go to the driver. */
  merges: boolean
  /** It reads partitions only until it has this many records. */
  takes?: number
}

export interface StageOrder {
  /** The stage's id in the run, and its index in the outline. */
  stage: number
  index: number
  /** The partitions to run: from, up to but not including. */
  range: [number, number]
  /** For `take`, the records still missing. */
  wanted?: number
  /** The results of the stage before, by partition. */
  earlier?: unknown[][]
  passStart: number
  stageStart: number
}

export type ToWorker =
  | { type: 'plan'; pass: PassSpec }
  | ({ type: 'stage' } & StageOrder)
  /** Only the first worker acts on this: it stands in for the driver. */
  | { type: 'merge'; given: unknown[]; passStart: number }
  | { type: 'end'; passStart: number }

export interface Answer {
  /** By step, the stack of the code that added it. Only the inspection pass asks for them. */
  stacks?: string[]
  outline?: Outline
  /** What this worker's tasks gave, where that is not the output. */
  results?: [partition: number, given: unknown[]][]
}

export type FromWorker =
  | PassEvent
  /** Answers each `ToWorker`, and the worker's start. */
  | ({ type: 'done'; at: number } & Answer)

export interface WorkerSetup {
  spec: VariantSpec
  index: number
  shared: SharedArrayBuffer
}

export type ToExecutor =
  /** Replaces the workers that run timed and output passes. */
  | { type: 'start'; spec: VariantSpec }
  /** An inspection pass starts workers of its own, so its probes leave no mark on the JIT state of these. */
  | { type: 'pass'; spec: VariantSpec; pass: PassSpec }

/** A task that has not ended, as its shared counters show it. */
export interface RunningTask {
  task: Task
  fraction: number
}

export type FromExecutor =
  | { type: 'update'; events: PassEvent[]; running: RunningTask[]; elapsedMs?: number }
  | { type: 'done'; wallMs?: number }
