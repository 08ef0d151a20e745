// One variant's measurements. What a source cannot know is absent, never zero.
import * as z from 'zod'
import { planSchema } from './plan.ts'
import { lineSchema, outputSchema, profileSchema, sourceFileSchema, stepSchema } from './program.ts'
import { siteSchema } from './site.ts'
import { pythonRunSchema, sparkRunSchema, sparkStageSchema, sparkTaskSchema } from './spark.ts'

const count = z.number().int().nonnegative()
const column = z.array(z.number())

export const taskSchema = z.object({
  partition: count,
  worker: z.string(),
  status: z.enum(['ok', 'failed', 'killed', 'running']),
  /** From the start of the pass. */
  startMs: z.number(),
  endMs: z.number(),
  /** On threads, setupMs + computeMs + teardownMs + shuffleMs. On Spark, Executor Run Time. */
  runMs: z.number(),
  /** Time in the queue before `startMs`, from the start of the stage. Not part of `runMs`. */
  waitMs: z.number().optional(),
  setupMs: z.number().optional(),
  computeMs: z.number().optional(),
  teardownMs: z.number().optional(),
  shuffleMs: z.number().optional(),
  /** True when setups were so many and so quick that `setupMs` and `teardownMs` scale up a timed sample. */
  setupSampled: z.boolean().optional(),
  /**
   * The part of `computeMs` that a variant with a setup for each record spends beyond its twin with the same function:
   * the first use of each fresh resource, and collecting it afterwards.
   */
  firstUseMs: z.number().optional(),
  /** Time that the runtime spent collecting garbage. It falls within the parts above. */
  gcMs: z.number().optional(),
  /** The same averaged over all passes, with its share of the collections that V8 put off until after each. */
  meanGcMs: z.number().optional(),
  /** The part of `runMs` inside Python's functions, which leaves out starting the Python worker. */
  pythonMs: z.number().optional(),
  /** The part of the task's span that does not grow with its records: Spark launching it and reaching a worker. */
  fixedMs: z.number().optional(),
  /** The least computeMs + shuffleMs of this task in any pass, which a busy machine cannot inflate. */
  leastWorkMs: z.number().optional(),
  /** Always exact. */
  setups: count.optional(),
  teardowns: count.optional(),
  /** `in` counts shuffled records too. For a task that writes a shuffle, `out` is what it wrote. In Python it is known only at the end of a variant. */
  records: z.object({ in: count, out: count.optional() }).optional(),
  /** Records of its partition that the task's function never asked for. */
  unread: count.optional(),
  /** The probe sent no report of this task, so its setups are not counted. */
  unreported: z.literal(true).optional(),
  shuffle: z
    .object({ readRecords: count, readBytes: count, writeRecords: count, writeBytes: count })
    .optional(),
  /** What it moved to disk because it passed its memory budget. */
  spilledBytes: count.optional(),
  /**
   * The task's running totals, in time order. Points are taken just after a setup, and once more when the
   * task ends, so `setups - teardowns` is how many resources it holds from that point to the next.
   */
  setupTimeline: z.object({ atMs: column, setups: column, teardowns: column }).optional(),
  /** From the inspection pass: growth over the task's start, Buffers included. */
  peakLiveHeapBytes: z.number().optional(),
  peakUsedHeapBytes: z.number().optional(),
  /** Of a Python job's inspection pass: what Python had allocated for the task and not freed. */
  peakPythonHeapBytes: z.number().optional(),
  /** Of an unchanged script: the resident memory of the task's Python worker. */
  peakPythonResidentBytes: z.number().optional(),
  /** A partition function read these records without giving any, and the live heap grew by this much meanwhile. */
  held: z
    .object({
      records: count,
      bytes: z.number(),
      step: count.optional(),
      place: z.string().optional(),
      api: z.string().optional(),
    })
    .optional(),
  /** The most frequent key among the records placed here by key, as JSON. Unless `exact`, it had at least these. */
  hotKey: z.object({ key: z.string(), records: count, exact: z.boolean() }).optional(),
  spark: sparkTaskSchema.optional(),
})

export const stageSchema = z.object({
  id: count,
  attempt: count,
  name: z.string().optional(),
  /** `sample` and `count` stages read the data once more, for `sortBy` and `zipWithIndex`. */
  purpose: z.enum(['shuffle', 'sample', 'count', 'result']).optional(),
  /** The user's functions that a program's stage ran, as in `enrich (etl.py:5)`. */
  functions: z.array(z.string()).optional(),
  spark: sparkStageSchema.optional(),
  /** Every attempt of every task, in partition order. */
  tasks: z.array(taskSchema),
})

const heapSeriesSchema = z.object({ atMs: column, bytes: column })

/**
 * One worker in the inspection pass. Bytes are growth over the idle worker, Buffers included. A Python job has
 * only `live`, and an unchanged script only `used`, which is then its worker's whole resident memory.
 */
export const workerHeapSchema = z.object({
  worker: z.string(),
  /** What survived a forced collection. */
  live: heapSeriesSchema,
  /** Live data and garbage together. */
  used: heapSeriesSchema,
  /** Readings before which the runtime chose to collect, and how long those collections took together. */
  collections: z.object({ atMs: column, pauseMs: column }),
})

/** A sample of output records from the inspection pass, one entry of each column for each. All from 0. */
export const orderSchema = z.object({
  /** The partition of the last stage that gave the record. */
  partition: column,
  /** Position in the input of the record that it came from. */
  input: column,
  /** Position by partition, then position within it: what `collect()` returns. */
  collected: column,
  /** Position in time over all workers: what `foreach` and side effects see. */
  arrival: column,
  /**
   * False when tasks read all their input before giving new records that cannot be tied to single inputs.
   * `input` is then the last record that had been read.
   */
  traced: z.boolean(),
})

export const runErrorSchema = z.object({
  /** Whole by itself: the variant, partition, record number, cause and place, as far as they are known. */
  message: z.string(),
  kind: z.enum(['job', 'heap-limit', 'crash']).optional(),
  partition: count.optional(),
  /** Position in the input, from 0. */
  recordIndex: count.optional(),
  /** The record as JSON, cut to a readable length. A sample record: the user's data. */
  record: z.string().optional(),
  /** As in `job.ts:12`. */
  place: z.string().optional(),
  /** The function that failed had been given a partition with no records. */
  emptyPartition: z.boolean().optional(),
})

/** Something wrong that the inspection pass saw happen. */
export const misuseSchema = z.object({
  kind: z.enum(['used-after-close', 'reread', 'misplaced-keys', 'reused-record']),
  partition: count,
  step: count.optional(),
  records: count.optional(),
  place: z.string().optional(),
})

/** How two passes of one variant differed in their output. */
const variationSchema = z.object({
  /** The records themselves differ. If not, only their order does. */
  records: z.boolean(),
  /** Paths such as `id`, `meta.at` or `[1]`. Empty when no field differs by itself, or a record has no fields. */
  fields: z.array(z.string()),
  /** Even the number of records differs. */
  count: z.boolean().optional(),
})

export const runSchema = z.object({
  variant: z.string(),
  /** How often the variant ran, whole or in part, side effects included. */
  passes: count.optional(),
  /** The kinds of evidence in `evidence.ts` that are complete for this run. */
  evidence: z.array(z.string()).optional(),
  /** By kind of evidence that is missing, why. */
  unseen: z.record(z.string(), z.string()).optional(),
  /** How many of its tasks could run at once. */
  cores: count.optional(),
  /** `stopped`: no pass finished before the budget ran out or the user cancelled. */
  status: z.enum(['ok', 'failed', 'stopped']),
  error: runErrorSchema.optional(),
  /** How far the unfinished pass of a stopped or failed run got. */
  progress: z
    .object({
      elapsedMs: z.number(),
      records: z.object({ in: count, out: count }),
      setups: count,
      teardowns: count,
      cancelled: z.boolean().optional(),
      /** Some tasks ended without a report, so the counts are too low. */
      atLeast: z.boolean().optional(),
      /** The share of the pass that was done. With several stages, each counts as equal. */
      fraction: z.number().optional(),
      /** A projection, for a pass of one stage: its time if the rest had gone at the same pace. */
      projectedMs: z.number().optional(),
    })
    .optional(),
  /** Counts are of one whole pass, and absent unless the status is `ok`. Input that is read twice counts twice. */
  records: z.object({ in: count, out: count }).optional(),
  setups: count.optional(),
  teardowns: count.optional(),
  sites: z.array(siteSchema).optional(),
  /** Of a program: the costliest first. */
  lines: z.array(lineSchema).optional(),
  profile: profileSchema.optional(),
  steps: z.array(stepSchema).optional(),
  /** In the order that the program gave them. Present only when it was run in order to be compared. */
  outputs: z.array(outputSchema).optional(),
  /** The user's files that its places name. A script that the comparison holds is not repeated here. */
  sources: z.array(sourceFileSchema).optional(),
  /** What the probe could not do. */
  warnings: z.array(z.string()).optional(),
  /** The schemas that Spark inferred by running a program's functions, as DDL. */
  schemas: z.array(z.object({ place: z.string(), schema: z.string() })).optional(),
  /** Tasks that failed, by reason, the most frequent first. */
  failures: z.array(z.object({ reason: z.string(), tasks: count })).optional(),
  shuffledRecords: count.optional(),
  shuffledBytes: count.optional(),
  accumulators: z.array(z.object({ name: z.string(), value: z.number() })).optional(),
  wallMs: z
    .object({
      median: z.number(),
      /** Timed passes, in the order they ran. The runs of a comparison take turns, so samples pair up by index. */
      samples: column,
      /** For each sample, which fresh set of workers ran it. */
      sets: column.optional(),
      /** The share by which one set of this backend's workers can be luckier than another. Absent means 0.1. */
      setNoise: z.number().optional(),
      /** For each sample, the time that its tasks together spent inside the user's functions. */
      functionSamples: column.optional(),
      /** Passes before and between them whose times were set aside. */
      warmUps: count.optional(),
      /** Present when there was no time for a timed pass, and the one sample is of this pass instead. */
      from: z.enum(['warm-up', 'inspection']).optional(),
    })
    .optional(),
  /** Each the highest of any one task. */
  peakLiveHeapBytes: z.number().optional(),
  peakPythonHeapBytes: z.number().optional(),
  peakPythonResidentBytes: z.number().optional(),
  /** The timed pass nearest the median; for a failed or stopped run, the pass that did not finish. */
  stages: z.array(stageSchema),
  plan: planSchema.optional(),
  /** Present when it ran on Spark. For a log or a script, its one time sample is how long any job was running. */
  spark: sparkRunSchema.optional(),
  python: pythonRunSchema.optional(),
  /** The first hundred. */
  signs: z.array(misuseSchema).optional(),
  heap: z.array(workerHeapSchema).optional(),
  order: orderSchema.optional(),
  /** The first output records in collected order, as JSON cut to a readable length. Sample records: the user's data. */
  preview: z.array(z.string()).optional(),
  /** Hashes of the whole output: `ordered` depends on collected order, `unordered` does not. */
  fingerprint: z
    .object({
      ordered: z.string(),
      unordered: z.string(),
      /** One backend's hashes cannot be compared with another's. Absent for threads. */
      by: z.enum(['python', 'jvm']).optional(),
      /** A kind of value in the output whose content could not be read, so that equal hashes prove nothing. */
      opaque: z.string().optional(),
    })
    .optional(),
  /** Present when its output differed from one pass to another. */
  varies: variationSchema.optional(),
})

export type Task = z.infer<typeof taskSchema>
export type Stage = z.infer<typeof stageSchema>
export type WorkerHeap = z.infer<typeof workerHeapSchema>
export type Order = z.infer<typeof orderSchema>
export type RunError = z.infer<typeof runErrorSchema>
export type Misuse = z.infer<typeof misuseSchema>
export type Variation = z.infer<typeof variationSchema>
export type Run = z.infer<typeof runSchema>
