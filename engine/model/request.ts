import * as z from 'zod'
import { rewriteSchema } from './fix.ts'
import { partitionBySchema } from './partitioning.ts'
import { projectionTargetSchema } from './projection.ts'
import { readOptionsSchema } from './read-options.ts'
import { LIMITS } from './request-limits.ts'

const whole = (least: number, most: number): z.ZodNumber => {
  const error = `must be a whole number from ${least} to ${most.toLocaleString('en-US')}`
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error })
}

/** How to reach Spark, for what is written in Python, Scala or Java. */
const sparkRequestSchema = z.strictObject({
  master: z.string().min(1).optional(),
  conf: z.record(z.string(), z.string()).optional(),
  /** The path of spark-submit, or of Spark's folder. */
  sparkSubmit: z.string().min(1).optional(),
})

export const scriptsRequestSchema = sparkRequestSchema.extend({
  /** Absolute paths. */
  scripts: z.array(z.string().min(1)).min(1),
  arguments: z.array(z.string()).optional(),
  /** As spark-submit takes them. Files are absolute paths or addresses. */
  pyFiles: z.array(z.string().min(1)).optional(),
  jars: z.array(z.string().min(1)).optional(),
  packages: z.array(z.string().min(1)).optional(),
  /** For a program on the JVM: its main class, and the packages of a jar that hold the user's own code. */
  mainClass: z.string().min(1).optional(),
  userPackages: z.array(z.string().min(1)).optional(),
  /** How often each program runs. Absent means once. */
  repeats: whole(1, LIMITS.repeats).optional(),
})

export const fixRequestSchema = scriptsRequestSchema.extend({
  /** Absent when it is to be written from the findings of the script's run. */
  rewrite: rewriteSchema.optional(),
})

/** What to compare. Whatever is absent comes from the job, or else from the defaults. */
export const compareRequestSchema = sparkRequestSchema.extend({
  /** An absolute path. */
  job: z.string().min(1),
  /** Runs in place of the file's text, as if it were at `job`. The file need not exist, and is not written. */
  source: z.string().optional(),
  /** An absolute path or, for a Python job, an address that Spark reads. */
  data: z.string().min(1).optional(),
  read: readOptionsSchema.optional(),
  variants: z.array(z.string().min(1)).min(1).optional(),
  partitions: whole(1, LIMITS.partitions).optional(),
  partitionBy: partitionBySchema.optional(),
  workers: whole(1, LIMITS.workers).optional(),
  /** Adds a projection to the result. */
  project: projectionTargetSchema.partial().optional(),
  repeats: whole(1, LIMITS.repeats).optional(),
  batchSize: whole(1, LIMITS.batchSize).optional(),
  heapLimitMb: whole(1, LIMITS.heapLimitMb).optional(),
  budgetSeconds: z
    .number({ error: 'must be a number of seconds' })
    .positive({ error: 'must be above 0' })
    .max(604_800, { error: 'must be at most 604,800 seconds (a week)' })
    .optional(),
})

const { partitions, workers, batchSize } = compareRequestSchema.shape

/** A comparison at every combination of these. A list that is absent means the one usual value. */
export const sweepRequestSchema = compareRequestSchema.extend({
  over: z.strictObject({
    partitions: z.array(partitions.unwrap()).min(1).optional(),
    workers: z.array(workers.unwrap()).min(1).optional(),
    batchSize: z.array(batchSize.unwrap()).min(1).optional(),
  }),
})

/** A dataset, and how to look at it. */
export const profileRequestSchema = compareRequestSchema
  .pick({ read: true, partitions: true, partitionBy: true })
  .extend({
    path: z.string().min(1),
    /** The column whose most frequent values to count. By default the one that is hashed, if any. */
    keyColumn: z.string().min(1).optional(),
  })

export type SparkRequest = z.infer<typeof sparkRequestSchema>
export type ScriptsRequest = z.infer<typeof scriptsRequestSchema>
export type ProfileRequest = z.infer<typeof profileRequestSchema>
export type SweepRequest = z.infer<typeof sweepRequestSchema>
export type CompareRequest = z.infer<typeof compareRequestSchema>
export type FixRequest = z.infer<typeof fixRequestSchema>
