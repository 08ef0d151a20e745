// What passes between the coordinator, a variant's host process and its worker threads.
import type { StoredDataset } from '../datasets/stored-dataset.ts'
import type { Thrown } from '../jobs/place.ts'
import type { Task } from '../model/run.ts'

export interface VariantSpec {
  jobName: string
  modulePath: string
  variant: string
  /** What the job's `beforeAll` returned. */
  prepared: unknown
  dataset: StoredDataset
  partitions: number
  workers: number
  heapLimitBytes?: number
}

export interface PassSpec {
  /** `output` writes each task's records into `folder`. */
  kind: 'timed' | 'inspection' | 'output'
  folder: string
  /** How much of the job's console output each worker may send. */
  printBytes: number
}

/** What the inspection pass saw of one task's output. */
export interface OutputTrace {
  records: number
  /** Two lanes each of the ordered and the unordered hash. */
  hash: [number, number, number, number]
  /** Sampled records: position within the task's output, in the input, and in time. */
  points: { index: number[]; input: number[]; arrival: number[] }
  traced: boolean
}

export interface Failure extends Thrown {
  kind: 'job' | 'heap-limit' | 'crash'
  partition?: number
  recordIndex?: number
  record?: string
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
  | { type: 'stage'; stage: number; name: string; tasks: number; stages: number }
  | { type: 'task'; stage: number; task: Task; trace?: OutputTrace }
  | { type: 'heap'; worker: number; reading: HeapReading }
  | { type: 'failure'; failure: Failure }
  | { type: 'print'; text: string }

export interface StageOutline {
  name: string
  partitions: number
}

export type ToWorker =
  | { type: 'plan'; pass: PassSpec }
  | { type: 'stage'; stage: number; index: number; passStart: number; stageStart: number }
  | { type: 'end' }

export type FromWorker =
  | PassEvent
  /** Answers each `ToWorker`, and the worker's start. */
  | { type: 'done'; outline?: StageOutline[]; at: number }

export interface WorkerSetup {
  spec: VariantSpec
  index: number
  shared: SharedArrayBuffer
}

export type ToHost =
  /** Replaces the workers that run timed and output passes. */
  | { type: 'start'; spec: VariantSpec }
  /** An inspection pass starts workers of its own, so its probes leave no mark on the JIT state of these. */
  | { type: 'pass'; spec: VariantSpec; pass: PassSpec }

/** A task that has not ended, as its shared counters show it. */
export interface RunningTask {
  task: Task
  fraction: number
}

export type FromHost =
  | { type: 'update'; events: PassEvent[]; running: RunningTask[]; elapsedMs?: number }
  | { type: 'done'; wallMs?: number }
