// The document that `--json` prints, the history keeps and every export starts from.
import * as z from 'zod'
import { findingSchema, notCheckedSchema } from './finding.ts'
import { fixSchema } from './fix.ts'
import { outputDifferenceSchema } from './output-difference.ts'
import { outputPairSchema, sourceFileSchema } from './program.ts'
import { projectionSchema } from './projection.ts'
import { stagePairSchema } from './spark.ts'
import { sweepSchema } from './sweep.ts'
import { partitionBySchema } from './partitioning.ts'
import { readOptionsSchema } from './read-options.ts'
import { runSchema } from './run.ts'

/** Raised only by a change that an older reader would misread. New optional fields do not raise it. */
export const FORMAT = 1

export const verdictSchema = z.object({
  baseline: z.string(),
  variant: z.string(),
  /** The variant against the baseline. */
  time: z.enum(['faster', 'slower', 'same', 'unclear']),
  /**
   * Baseline time over variant time, with a 95% interval. Beside a stopped run there is only a bound, and
   * beside a failed one nothing.
   */
  speedup: z.object({
    estimate: z.number().optional(),
    low: z.number().optional(),
    high: z.number().optional(),
  }),
  /** When fixed costs are most of a pass: the same for the time inside the user's functions alone. */
  inFunction: z
    .object({
      time: z.enum(['faster', 'slower', 'same', 'unclear']),
      speedup: z.object({ estimate: z.number(), low: z.number(), high: z.number() }),
      /** Of the tasks' time in the quicker of the two runs. */
      fixedShare: z.number(),
    })
    .optional(),
  /** Where the slower run's extra time went. Its parts add up to the difference in the tasks' time. */
  explanation: z.string().optional(),
  output: z.enum(['identical', 'reordered', 'different', 'unknown']),
  /** Present when the outputs' hashes differed and there was time to look at the records. */
  difference: outputDifferenceSchema.optional(),
  /** For two programs. */
  outputs: z.array(outputPairSchema).optional(),
  /** A projection from the measured tasks, for two runs that differ in their setups: where they would tie. */
  breakEven: z
    .object({
      /** The cost of a setup and its teardown. 0 when the one with fewer setups wins however cheap they are. */
      setupMs: z.number(),
      measuredSetupMs: z.number(),
      /** Present when one sets up for each record, and the other wins on partitions larger than this. */
      recordsPerPartition: z.number().optional(),
      message: z.string(),
    })
    .optional(),
  /** For two runs on Spark. */
  stages: z.array(stagePairSchema).optional(),
  /** The verdict in plain words. */
  message: z.string(),
})

export const settingsSchema = z.object({
  partitions: z.number(),
  partitionBy: partitionBySchema.optional(),
  /** The overrides that the dataset was read with. */
  read: readOptionsSchema.optional(),
  workers: z.number(),
  /** Absent when the count was left to the statistics. */
  repeats: z.number().optional(),
  batchSize: z.number().optional(),
  heapLimitMb: z.number().optional(),
  budgetSeconds: z.number(),
  /** For a Python job. `workers` is then the cores that Spark had. */
  master: z.string().optional(),
  /** Of the settings given, only those that bear on speed, since others may be secret. */
  conf: z.record(z.string(), z.string()).optional(),
})

const datasetSchema = z.object({
  name: z.string(),
  /** Absent when the job made its own data. */
  path: z.string().optional(),
  rows: z.number(),
  columns: z.array(z.object({ name: z.string(), type: z.string() })),
  fingerprint: z.string(),
  /** The rows are the first of a larger table. */
  isSample: z.literal(true).optional(),
  /** Columns that the job reads and that no row has. */
  missingColumns: z.array(z.string()).optional(),
})

const machineSchema = z.object({
  cpu: z.string(),
  cores: z.number(),
  memoryBytes: z.number(),
  platform: z.string(),
  runtime: z.string(),
})

/** The comparison that a run was measured in. */
const originSchema = z.object({
  id: z.string(),
  createdAt: z.string(),
  /** The run's name there. */
  variant: z.string(),
  /** Its job or its script. */
  job: sourceFileSchema.optional(),
  dataset: datasetSchema.optional(),
  settings: settingsSchema.optional(),
  machine: machineSchema.optional(),
})

export const comparisonSchema = z.object({
  format: z.literal(FORMAT),
  id: z.string(),
  /** ISO 8601, in UTC. */
  createdAt: z.string(),
  /** The one sentence or two that answer the user's question. */
  summary: z.string(),
  job: sourceFileSchema.optional(),
  /** Unchanged scripts, one for each run. */
  scripts: z.array(sourceFileSchema).optional(),
  dataset: datasetSchema.optional(),
  settings: settingsSchema.optional(),
  machine: machineSchema.optional(),
  /**
   * Present when the runs were taken from other comparisons: one for each run. `job`, `dataset`, `settings` and
   * `machine` are then present only where all agree.
   */
  origins: z.array(originSchema).optional(),
  /** The first is the baseline. */
  runs: z.array(runSchema),
  /** One for each run after the first. */
  verdicts: z.array(verdictSchema),
  /** The gravest first. */
  findings: z.array(findingSchema),
  notChecked: z.array(notCheckedSchema).optional(),
  /** Present when the second run is a rewrite of the first, or one was asked for. */
  fix: fixSchema.optional(),
  sweep: sweepSchema.optional(),
  projection: projectionSchema.optional(),
  warnings: z.array(z.string()),
})

export type Verdict = z.infer<typeof verdictSchema>
export type Origin = z.infer<typeof originSchema>
export type Settings = z.infer<typeof settingsSchema>
export type Comparison = z.infer<typeof comparisonSchema>
